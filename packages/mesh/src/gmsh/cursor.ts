import { MeshError } from '../error.js';
import { decodeLine } from './encoding.js';

const NEWLINE = 10;
const SPACE = 32;
const DOLLAR = 36;
const EXPORT_AGAIN = 'The file is damaged or was edited wrongly. Save it from Gmsh again.';
const DECIMAL_COMMA = 'Write decimals with a point; the program that saved the file used commas.';

/** Reads the words and numbers of a Gmsh file, text or binary, and knows where it is for errors. */
export class Cursor {
  /** How numbers are stored in a binary file. */
  binary?: { littleEndian: boolean; sizeBytes: number };
  section = '';
  /** The byte at which the latest word or number starts. */
  mark = 0;
  private at = 0;
  /** Where the binary data of the current section start, or -1 while reading text. */
  private blockStart = -1;
  private readonly blocks: [start: number, end: number][] = [];
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) this.at = 3;
  }

  /** An error at a byte of the file. */
  error(message: string, suggestion = EXPORT_AGAIN, offset = this.mark): MeshError {
    const block = this.blocks.find(([start, end]) => start <= offset && offset < end);
    const before = this.bytes.subarray(0, block ? block[0] : offset);
    const line = before.reduce((count, byte) => count + (byte === NEWLINE ? 1 : 0), 1);
    const column = decodeLine(before.subarray(before.lastIndexOf(NEWLINE) + 1)).length + 1;
    return new MeshError(block ? `${message} (at byte ${offset})` : message, suggestion, { line, column });
  }

  /** The next word, or '' at the end of the file. Only the start of a very long one is returned. */
  word(): string {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= SPACE) this.at++;
    this.mark = this.at;
    let word = '';
    for (; this.at < bytes.length && bytes[this.at] > SPACE; this.at++) {
      if (word.length < 100) word += String.fromCharCode(bytes[this.at]);
    }
    return word;
  }

  restOfLine(): string {
    const end = this.bytes.indexOf(NEWLINE, this.at);
    const line = this.bytes.subarray(this.at, end < 0 ? undefined : end);
    this.at = end < 0 ? this.bytes.length : end + 1;
    return decodeLine(line).trim();
  }

  /** In a binary file, the numbers from the next line to the end of the section are bytes. */
  startData(): void {
    if (!this.binary) return;
    this.restOfLine();
    this.blockStart = this.at;
    this.blocks.push([this.at, Infinity]);
  }

  endSection(): void {
    const wasBinary = this.blockStart >= 0;
    const dataEnd = this.at;
    const expected = `$End${this.section}`;
    const word = this.word();
    if (word !== expected) {
      if (word === '' || (this.at === this.bytes.length && expected.startsWith(word))) throw this.truncated();
      const found = wasBinary ? 'more data' : `'${printable(word)}'`;
      throw this.error(`Expected ${expected} but found ${found}: the section does not match the counts that it gives`);
    }
    if (wasBinary) this.blocks[this.blocks.length - 1][1] = dataEnd;
    this.blockStart = -1;
  }

  skipSection(): void {
    const { bytes } = this;
    const end = `$End${this.section}`;
    for (let at = bytes.indexOf(DOLLAR, this.at); at >= 0; at = bytes.indexOf(DOLLAR, at + 1)) {
      if (![...end].every((letter, i) => bytes[at + i] === letter.charCodeAt(0))) continue;
      this.at = at + end.length;
      return;
    }
    throw this.truncated();
  }

  /** A floating-point number that is allowed to be infinite or NaN. */
  anyReal(what: string): number {
    if (this.binary && this.blockStart >= 0) return this.view.getFloat64(this.take(8), this.binary.littleEndian);
    const word = this.word();
    const value = word === '' ? NaN : Number(word);
    if (!Number.isNaN(value) || /^[-+]?(nan|inf)/i.test(word)) return value;
    if (this.at === this.bytes.length) throw this.truncated();
    const suggestion = /^-?\d+,\d/.test(word) ? DECIMAL_COMMA : undefined;
    throw this.error(`Expected ${what} in $${this.section} but found '${printable(word)}'`, suggestion);
  }

  real(what: string): number {
    const value = this.anyReal(what);
    if (!(Math.abs(value) < 1e100)) throw this.error(`Expected ${what} in $${this.section} but found ${value}`);
    return value;
  }

  int(what: string): number {
    if (this.binary && this.blockStart >= 0) return this.view.getInt32(this.take(4), this.binary.littleEndian);
    return this.whole(this.anyReal(what), what);
  }

  /** A `size_t`. */
  size(what: string): number {
    if (!this.binary || this.blockStart < 0) return this.int(what);
    const { littleEndian, sizeBytes } = this.binary;
    const at = this.take(sizeBytes);
    const first = this.view.getUint32(at, littleEndian);
    if (sizeBytes === 4) return first;
    const second = this.view.getUint32(at + 4, littleEndian);
    return this.whole(littleEndian ? first + second * 2 ** 32 : first * 2 ** 32 + second, what);
  }

  /** The number of items that follow. Nothing is allocated from it, so a wild one only runs into the file's end. */
  count(what: string, type: 'int' | 'size'): number {
    const count = this[type](`the number of ${what}`);
    if (count < 0) throw this.error(`The number of ${what} in $${this.section} is ${count}`);
    return count;
  }

  private whole(value: number, what: string): number {
    if (!Number.isSafeInteger(value)) throw this.error(`Expected ${what} in $${this.section} but found ${value}`);
    return value;
  }

  private take(length: number): number {
    if (this.at + length > this.bytes.length) throw this.truncated();
    this.mark = this.at;
    this.at += length;
    return this.mark;
  }

  private truncated(): MeshError {
    const suggestion = 'The file is cut short. Copy it again, or save it from Gmsh again.';
    return this.error(`The file ends inside the section $${this.section}`, suggestion, this.bytes.length);
  }
}

export const printable = (word: string): string => word.slice(0, 30).replace(/[^!-~]/g, '?');
