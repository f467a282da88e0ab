import { appendFileSync, closeSync, createReadStream, fstatSync, mkdirSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { crc32 } from 'node:zlib';
import { isFiniteList, isRecord, isTolerance } from '../../checks.js';
import { messageOf, RunnerError } from '../../errors.js';
import { exactJson, parseJson } from '../../json.js';
import { toOutcome } from '../../outcome.js';
import type { Outcome } from '../../types.js';

const KIND = 'goalpost-checkpoint';
const FORMAT = 1;
const LONGEST_HEAD = 4096;
/** Ends a line, and covers all before it: a changed digit would else pass for a result. */
const CHECKSUM = ',"crc":';

interface Sample {
  readonly values: readonly number[];
  readonly tolerance: number | undefined;
  /** The hash of the call's setting. */
  readonly setting?: string;
  readonly outcome: Outcome;
}

/** The samples of one problem as JSON lines. The file only ever grows. */
export class CheckpointFile {
  private constructor(
    readonly path: string,
    private readonly descriptor: number,
  ) {}

  /** Opens or creates the file, and hands each sample in it to `onSample`. */
  static async open(directory: string, key: string, onSample: (sample: Sample) => void): Promise<CheckpointFile> {
    const path = join(directory, `${key}.jsonl`);
    let file: CheckpointFile | undefined;
    try {
      mkdirSync(directory, { recursive: true });
      file = new CheckpointFile(path, openSync(path, 'a+'));
      file.prepare(key);
      for await (const line of createInterface({ input: createReadStream(path) })) {
        const sample = readSample(line);
        if (sample) onSample(sample);
      }
      return file;
    } catch (error) {
      file?.close();
      throw error instanceof RunnerError ? error : unusable(path, error);
    }
  }

  /** Synchronous, so that a kill right afterwards loses nothing. */
  append({ values, tolerance, setting, outcome }: Sample): void {
    try {
      const body = exactJson({ values, tolerance, setting, ...outcome }).slice(0, -1);
      appendFileSync(this.descriptor, `${body}${CHECKSUM}${crc32(body)}}\n`);
    } catch (error) {
      throw unusable(this.path, error);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** Checks the head, and finishes a line that a kill has torn, so that the next one starts afresh. */
  private prepare(key: string): void {
    const head = `${JSON.stringify({ kind: KIND, format: FORMAT, problem: key })}\n`;
    const start = this.read(0, LONGEST_HEAD);
    if (head.startsWith(start)) return appendFileSync(this.descriptor, head.slice(start.length));
    const found = parseJson(start.split('\n')[0].trim());
    const refuse = (why: string, suggestion = 'Move it away, or choose another directory.'): RunnerError =>
      new RunnerError(`The file ${this.path} ${why}.`, suggestion);
    if (!isRecord(found) || found.kind !== KIND) throw refuse('is no checkpoint');
    if (found.format !== FORMAT) {
      const suggestion = 'Use the newer version that wrote it, or choose another directory.';
      throw refuse(
        `is a checkpoint of format ${JSON.stringify(found.format)}, and this version reads format ${FORMAT}`,
        suggestion,
      );
    }
    if (found.problem !== key) throw refuse('is the checkpoint of another problem');
    if (this.read(fstatSync(this.descriptor).size - 1, 1) !== '\n') appendFileSync(this.descriptor, '\n');
  }

  private read(position: number, length: number): string {
    const buffer = Buffer.alloc(length);
    return buffer.toString('utf8', 0, readSync(this.descriptor, buffer, 0, length, position));
  }
}

/** Undefined for the head, and for a torn or damaged line, whose sample is then evaluated again. */
function readSample(line: string): Sample | undefined {
  const entry = parseJson(line);
  if (!isRecord(entry) || !isFiniteList(entry.values) || !isTolerance(entry.tolerance)) return undefined;
  if ('crc' in entry && entry.crc !== crc32(line.slice(0, line.lastIndexOf(CHECKSUM)))) return undefined;
  if (!Array.isArray(entry.outputs) || !Array.isArray(entry.errors ?? [])) return undefined;
  try {
    const setting = entry.setting === undefined ? undefined : String(entry.setting);
    return { values: entry.values, tolerance: entry.tolerance, setting, outcome: toOutcome(entry) };
  } catch {
    return undefined;
  }
}

function unusable(path: string, error: unknown): RunnerError {
  return new RunnerError(
    `Cannot use the checkpoint ${path}: ${messageOf(error)}`,
    'Check the permissions and the free space, or choose another directory.',
  );
}
