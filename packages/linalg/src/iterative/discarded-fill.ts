import { sortByKey } from '../matrix.js';
import type { BlockMatrix } from './block-matrix.js';
import { addProduct, Inverter } from './dense.js';
import { dot } from './vectors.js';

/** By entry, the squared Frobenius norm of the block once its row is divided by the diagonal block. */
function couplingsOf(matrix: BlockMatrix): Float64Array {
  const { count, rowStart, columns, widest } = matrix;
  const couplings = new Float64Array(columns.length);
  const inverter = new Inverter(widest);
  const work = new Float64Array(widest * widest);
  for (let i = 0; i < count; i++) {
    const inverse = matrix.block(rowStart[i]).slice();
    inverter.invert(inverse, matrix.sizeOf(i), matrix.start[i]);
    for (let entry = rowStart[i] + 1; entry < rowStart[i + 1]; entry++) {
      const block = matrix.block(entry);
      const scaled = work.subarray(0, block.length).fill(0);
      addProduct(scaled, 1, inverse, block, matrix.sizeOf(i));
      couplings[entry] = dot(scaled, scaled);
    }
  }
  return couplings;
}

/** A tournament tree: the item of least weight, and of those the first. */
class Tournament {
  private readonly weights: Float64Array;
  private readonly winners: Int32Array;

  constructor(private readonly count: number) {
    this.weights = new Float64Array(count).fill(Infinity);
    this.winners = Int32Array.from({ length: 2 * count }, (_, node) => Math.max(0, node - count));
  }

  get least(): number {
    return this.winners[1];
  }

  set(item: number, weight: number): void {
    const { weights, winners } = this;
    weights[item] = weight;
    for (let node = (item + this.count) >> 1; node > 0; node >>= 1) {
      const first = Math.min(winners[2 * node], winners[2 * node + 1]);
      const second = Math.max(winners[2 * node], winners[2 * node + 1]);
      winners[node] = weights[second] < weights[first] ? second : first;
    }
  }
}

/** The blocks in the order of minimum discarded fill (Persson and Peraire, 2008). */
export function orderByDiscardedFill(matrix: BlockMatrix): Int32Array {
  const { count, rowStart, columns } = matrix;
  const couplings = couplingsOf(matrix);
  const rows = new Int32Array(columns.length);
  for (let i = 0; i < count; i++) rows.fill(i, rowStart[i], rowStart[i + 1]);
  const byColumn = sortByKey(columns, count);
  const columnStart = new Int32Array(count + 1);
  byColumn.forEach((entry, at) => (columnStart[columns[entry] + 1] = at + 1));
  const isDone = new Uint8Array(count);
  const queue = new Tournament(count);
  const weigh = (k: number): void => {
    if (isDone[k]) return;
    let discarded = 0;
    for (let at = columnStart[k]; at < columnStart[k + 1]; at++) {
      const i = rows[byColumn[at]];
      if (i === k || isDone[i]) continue;
      for (let entry = rowStart[k] + 1; entry < rowStart[k + 1]; entry++) {
        const j = columns[entry];
        if (!isDone[j] && matrix.find(i, j) < 0) discarded += couplings[byColumn[at]] * couplings[entry];
      }
    }
    queue.set(k, discarded < Infinity ? discarded : Number.MAX_VALUE);
  };
  for (let k = 0; k < count; k++) weigh(k);
  return new Int32Array(count).map(() => {
    const k = queue.least;
    isDone[k] = 1;
    queue.set(k, Infinity);
    for (let entry = rowStart[k] + 1; entry < rowStart[k + 1]; entry++) weigh(columns[entry]);
    for (let at = columnStart[k]; at < columnStart[k + 1]; at++) weigh(rows[byColumn[at]]);
    return k;
  });
}
