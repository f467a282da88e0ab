import { sortByKey } from '../matrix.js';
import type { Aggregates } from './aggregates.js';
import type { Prolongation } from './transfer.js';

/** A mode that keeps less of its length on an aggregate depends on those before it. */
const INDEPENDENT = 1e-11;

/** Vectors that the matrix nearly maps to zero, such as the motions of a rigid body. */
export interface NearKernel {
  /** For each unknown its node, counting up from 0. The unknowns of a node are of one kind, and stay together. */
  readonly nodes: Int32Array;
  readonly modes: readonly Float64Array[];
}

function overlap(a: Float64Array, b: Float64Array, rows: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) sum += a[rows[i]] * b[rows[i]];
  return sum;
}

/** An orthonormal basis of the modes on each aggregate, and the modes in that basis. */
export function piecewiseModes(
  { count, ofNode }: Aggregates,
  { nodes, modes }: NearKernel,
  held?: Uint8Array,
): { tentative: Prolongation; nearKernel: NearKernel } {
  const owners = nodes.map((node, row) => (held?.[row] || ofNode[node] < 0 ? count : ofNode[node]));
  const sorted = sortByKey(owners, count + 1);
  const basis = modes.map(() => new Float64Array(nodes.length));
  const coarseModes = modes.map(() => new Float64Array(count * modes.length));
  const coarseNodes = new Int32Array(count * modes.length);
  const firstOf = new Int32Array(count + 2);
  for (let aggregate = 0, end = 0; aggregate < count; aggregate++) {
    const start = end;
    while (end < sorted.length && owners[sorted[end]] === aggregate) end++;
    const rows = sorted.subarray(start, end);
    const first = firstOf[aggregate];
    let rank = 0;
    modes.forEach((mode, m) => {
      const next = basis[rank];
      for (const row of rows) next[row] = mode[row];
      // Twice, since a rotation about a distant axis is almost a translation.
      for (let pass = 0; pass < 2 * rank; pass++) {
        const earlier = basis[pass % rank];
        const amount = overlap(next, earlier, rows);
        for (const row of rows) next[row] -= amount * earlier[row];
        coarseModes[m][first + (pass % rank)] += amount;
      }
      const length = Math.sqrt(overlap(next, next, rows));
      if (!(length > INDEPENDENT * Math.sqrt(overlap(mode, mode, rows)))) return;
      for (const row of rows) next[row] /= length;
      coarseModes[m][first + rank++] = length;
    });
    coarseNodes.fill(aggregate, first, first + rank);
    firstOf[aggregate + 1] = first + rank;
  }
  const coarseSize = (firstOf[count + 1] = firstOf[count]);
  const rowStart = new Int32Array(nodes.length + 1);
  const columns = new Int32Array(nodes.length * modes.length);
  const weights = new Float32Array(columns.length);
  for (let row = 0, end = 0; row < nodes.length; row++) {
    for (let first = firstOf[owners[row]], column = first; column < firstOf[owners[row] + 1]; column++) {
      columns[end] = column;
      weights[end++] = basis[column - first][row];
    }
    rowStart[row + 1] = end;
  }
  return {
    tentative: { coarseSize, rowStart, columns, weights },
    nearKernel: {
      nodes: coarseNodes.subarray(0, coarseSize),
      modes: coarseModes.map((mode) => mode.subarray(0, coarseSize)),
    },
  };
}
