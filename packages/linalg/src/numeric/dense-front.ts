import { SharedCode } from '../threads/shared-code.js';
import type { Workspace } from '../wasm/workspace.js';

// A large front is eliminated in bands, which threads share. No sum depends on where the bands end.

export interface DenseFront {
  readonly address: number;
  /** The bytes from one column to the next. */
  readonly stride: number;
  readonly size: number;
  readonly fullySummed: number;
  readonly scratch: number;
}

/** A scaled pivot below this is what round-off leaves of a zero. */
export const NOISE = 1e-14;

/** As in assembly/tile.ts. */
const BLOCK = 256;
/** With fewer multiplications than this, a block is not worth sharing. */
const SHARED_PRODUCTS = 1e6;
const BANDS = 6;
const NARROWEST_BAND = 32;
const WIDEST_BAND = 128;

/** The scratch of a front must hold that of a band for each thread. */
export const scratchBytesFor = ({ kernels }: Workspace, size: number): number =>
  Math.max(
    kernels.scratchBytes(size),
    size ** 3 < SHARED_PRODUCTS ? 0 : SharedCode.MOST_THREADS * kernels.scratchBytes(BLOCK),
  );

const padded = (count: number): number => (count + 3) & ~3;
const bandFor = (count: number): number => Math.min(WIDEST_BAND, Math.max(NARROWEST_BAND, padded(count / BANDS)));

/** False at a pivot that is not positive. */
export function eliminateCholesky({ code, kernels }: Workspace, front: DenseFront): boolean {
  const { address, stride, size, fullySummed, scratch } = front;
  for (let first = 0; first < fullySummed; first += BLOCK) {
    const block = address + first * (stride + 8);
    const depth = Math.min(BLOCK, fullySummed - first);
    const rows = padded(size) - first;
    const done = (depth * (rows - depth) ** 2) / 2 < SHARED_PRODUCTS ? rows : padded(depth);
    if (!kernels.eliminateBlock(block, stride, done, depth, scratch)) return false;
    if (done === rows) continue;
    const height = bandFor(rows - done);
    for (const step of ['bandPanel', 'bandUpdate'] as const)
      code.runParts(step, Math.ceil((rows - done) / height), block, stride, rows, depth, scratch, done, height);
  }
  return true;
}

/** Returns the number of pivots. Rejected columns stay just behind them, so every later block tries them again. */
export function eliminateLu(
  { code, kernels }: Workspace,
  { address, stride, size, fullySummed, scratch }: DenseFront,
  threshold: number,
  rowLabels: number,
  columnLabels: number,
): number {
  const isShared = fullySummed * size * size >= SHARED_PRODUCTS;
  let pivots = 0;
  for (let reach = 0; reach < fullySummed;) {
    reach = Math.min(fullySummed, reach + BLOCK);
    const last = isShared ? reach : size;
    // prettier-ignore
    const next = kernels.eliminateLu(
      address, stride, size, fullySummed, threshold, rowLabels, columnLabels, scratch, pivots, reach, last,
    );
    const width = bandFor(size - last);
    for (; pivots < next && last < size; pivots += BLOCK) {
      const band = [pivots, Math.min(BLOCK, next - pivots), last, width, scratch, kernels.scratchBytes(BLOCK)];
      code.runParts('updateColumns', Math.ceil((size - last) / width), address, stride, size, ...band);
    }
    pivots = next;
  }
  return pivots;
}
