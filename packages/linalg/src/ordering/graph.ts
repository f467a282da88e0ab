import type { SparsePattern } from '../matrix.js';

/** An undirected graph without loops. A node stands for `weight` unknowns. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
  readonly weight: Int32Array;
}

export function totalWeight({ size, weight }: Graph): number {
  let total = 0;
  for (let node = 0; node < size; node++) total += weight[node];
  return total;
}

/** Nodes with more neighbours than this, such as the multiplier of a mean value, are simply eliminated last. */
export function denseDegree({ size }: Graph): number {
  return 40 + 10 * Math.sqrt(size);
}

function repeatsPreviousRow({ rowStart, columns }: SparsePattern, row: number): boolean {
  const start = rowStart[row];
  const length = rowStart[row + 1] - start;
  if (length !== start - rowStart[row - 1]) return false;
  let coupled = false;
  for (let k = start; k < start + length; k++) {
    if (columns[k] !== columns[k - length]) return false;
    if (columns[k] === row) coupled = true;
  }
  return coupled;
}

/** The graph of a symmetric pattern, with one node for each run of consecutive, indistinguishable unknowns. */
export function compress(pattern: SparsePattern): Graph {
  const { rowStart, columns } = pattern;
  const nodeOf = new Int32Array(pattern.size);
  let size = 0;
  let bound = 0;
  for (let row = 0; row < pattern.size; row++) {
    if (row === 0 || !repeatsPreviousRow(pattern, row)) {
      size++;
      bound += rowStart[row + 1] - rowStart[row];
    }
    nodeOf[row] = size - 1;
  }
  const weight = new Int32Array(size);
  for (let row = 0; row < pattern.size; row++) weight[nodeOf[row]]++;
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(bound);
  let count = 0;
  for (let node = 0, row = 0; node < size; row += weight[node++]) {
    for (let k = rowStart[row], end = rowStart[row + 1], previous = -1; k < end; k++) {
      const other = nodeOf[columns[k]];
      if (other !== node && other !== previous) neighbours[count++] = other;
      previous = other;
    }
    start[node + 1] = count;
  }
  return { size, start, neighbours: neighbours.subarray(0, count), weight };
}
