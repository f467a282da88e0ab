import { memo } from '../memo.js';
import { Code, ROW_BYTES } from './format.js';
import { SERIES } from './series.js';

/** Where a value stands. `step` is the bytes from one point's row to the next, or 0 if all points share one row. */
export interface Register {
  readonly address: number;
  readonly step: number;
}

/** A matrix whose rows are interleaved in pairs. */
export interface Factor {
  readonly depth: number;
  readonly entries: Float64Array;
}

/** A straight program that turns some numbers of a cell into others. */
export interface Tape {
  readonly inputCount: number;
  readonly outputCount: number;
  readonly tables: Float64Array;
  /** The instructions, and after them the address of each output's row. */
  readonly code: Int32Array;
  readonly registerBytes: number;
  /** About the arithmetic operations for one cell. */
  readonly cost: number;
}

export const paddedToPairs = (rows: number): number => rows + (rows & 1);

export function factorOf(rows: number, depth: number, entry: (row: number, column: number) => number): Factor {
  const entries = new Float64Array(paddedToPairs(rows) * depth);
  for (let row = 0; row < rows; row++)
    for (let k = 0; k < depth; k++) entries[(row & ~1) * depth + 2 * k + (row & 1)] = entry(row, k);
  return { depth, entries };
}

/** The rows of a register from `first` on, or every `stride`-th of them. */
export const rowsOf = ({ address }: Register, first: number, stride = 1): Register => ({
  address: address + first * ROW_BYTES,
  step: stride * ROW_BYTES,
});

/** In operations. The dearest are calls into the engine's mathematics. */
const costOf = (code: Code): number => (code <= Code.max ? 2 : code <= Code.log ? 20 : 50);

/** Writes a tape, and hands out its registers. */
export class Recorder {
  /** A row for each input. */
  readonly inputs: Register = { address: 0, step: ROW_BYTES };
  private readonly code: number[] = [];
  private readonly tables = new Map<Float64Array, number>();
  private tableLength = 0;
  private rows: number;
  private readonly sizes = new Map<number, number>();
  private readonly spare = new Map<number, number[]>();
  private cost = 0;

  constructor(private readonly inputCount: number) {
    this.rows = inputCount;
  }

  allocate(rows: number): Register {
    const size = paddedToPairs(rows);
    const address = this.spare.get(size)?.pop() ?? ((this.rows += size) - size) * ROW_BYTES;
    this.sizes.set(address, size);
    return { address, step: rows > 1 ? ROW_BYTES : 0 };
  }

  /** Lets a register be used again, so that all stay in the cache. */
  release({ address }: Register): void {
    const size = this.sizes.get(address);
    if (size) memo(this.spare, size, () => []).push(address);
    this.sizes.delete(address);
  }

  constant(value: number): Register {
    const target = this.allocate(1);
    this.code.push(Code.constant, 1, target.address, 0, 0, this.addressOf(Float64Array.of(value)), 0, 0, 0);
    return target;
  }

  /** Is done once for all `count` points if no operand varies among them. */
  operate(code: Code, count: number, a: Register, b = a, c = a): Register {
    const rows = a.step + b.step + c.step > 0 ? count : 1;
    const target = this.allocate(rows);
    const series = SERIES[code];
    const second = series ? this.addressOf(series) : b.address;
    this.code.push(code, rows, target.address, a.address, a.step, second, b.step, c.address, c.step);
    this.cost += rows * costOf(code);
    return target;
  }

  /** Row k of the target gets that of the source, times `table[first + k * stride]`. */
  scale(
    target: Register,
    rows: number,
    source: Register,
    { table, first, stride }: { table: Float64Array; first: number; stride: number },
    adds: boolean,
  ): void {
    const entries = this.addressOf(table) + 8 * first;
    this.code.push(Code.scale, rows, target.address, source.address, source.step, entries, 8 * stride, Number(adds), 0);
    this.cost += 3 * rows;
  }

  /** The first `rows` rows of factor times source. An odd number of them spoils the next row of the target. */
  multiply(target: Register, rows: number, { entries, depth }: Factor, source: Register, adds = false): void {
    const table = this.addressOf(entries);
    this.code.push(Code.product, rows, target.address, source.address, source.step, table, depth, Number(adds), 0);
    this.cost += rows * depth;
  }

  /** The first row of each register is an output. */
  finish(outputs: readonly Register[]): Tape {
    const tables = new Float64Array(this.tableLength);
    for (const [table, address] of this.tables) tables.set(table, address / 8);
    const code = new Int32Array(this.code.length + outputs.length);
    code.set(this.code);
    outputs.forEach(({ address }, k) => (code[this.code.length + k] = address));
    const { inputCount, rows } = this;
    const cost = this.cost + 2 * (inputCount + outputs.length);
    return { inputCount, outputCount: outputs.length, tables, code, registerBytes: rows * ROW_BYTES, cost };
  }

  private addressOf(table: Float64Array): number {
    return memo(this.tables, table, () => 8 * ((this.tableLength += table.length) - table.length));
  }
}
