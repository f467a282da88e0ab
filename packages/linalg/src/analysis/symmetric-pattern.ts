import { fromTriplets, type SparseMatrix, type SparsePattern } from '../matrix.js';
import type { Graph } from '../ordering/graph.js';

/**
 * The pattern of A + Aᵀ. The mirror image of the t-th entry of row i has the index
 * `mirror[mirrorStart[i] + t] + rankInNode[i]`: the rows of one node of the graph share their list.
 */
export interface SymmetricPattern extends SparsePattern {
  readonly mirror: Int32Array;
  readonly mirrorStart: Int32Array;
  readonly rankInNode: Int32Array;
  /** The index of each diagonal entry, or −1. */
  readonly diagonalEntry: Int32Array;
}

/** A matrix stored on the pattern of A + Aᵀ; its values need not be symmetric. */
export interface MirroredMatrix extends SymmetricPattern, SparseMatrix {}

function repeatsPreviousRow(rowStart: Int32Array, columns: Int32Array, row: number): boolean {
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

/** Runs of consecutive unknowns with equal rows, and the number of entries in the first rows of all runs. */
interface Nodes {
  readonly nodeOf: Int32Array;
  readonly weight: Int32Array;
  readonly entries: number;
}

function findNodes({ size, rowStart, columns }: SparsePattern): Nodes {
  const nodeOf = new Int32Array(size);
  const weight = new Int32Array(size);
  let node = -1;
  let entries = 0;
  for (let row = 0; row < size; row++) {
    if (row === 0 || !repeatsPreviousRow(rowStart, columns, row)) {
      node++;
      entries += rowStart[row + 1] - rowStart[row];
    }
    nodeOf[row] = node;
    weight[node]++;
  }
  return { nodeOf, weight: weight.subarray(0, node + 1), entries };
}

interface Compressed {
  readonly symmetrised: SymmetricPattern;
  /** One node for each run of indistinguishable unknowns. */
  readonly graph: Graph;
}

function compressIfSymmetric(pattern: SparsePattern): Compressed | undefined {
  const { size, rowStart, columns } = pattern;
  const { nodeOf, weight, entries } = findNodes(pattern);
  const mirror = new Int32Array(entries);
  const mirrorStart = new Int32Array(size);
  const rankInNode = new Int32Array(size);
  const diagonalEntry = new Int32Array(size);
  const start = new Int32Array(weight.length + 1);
  const neighbours = new Int32Array(entries);
  // Nodes are visited in ascending order, so each must come next in the rows of all its neighbours.
  const matched = new Int32Array(weight.length);
  for (let node = 0, row = 0, edges = 0, listed = 0; node < weight.length; node++) {
    const unknowns = weight[node];
    const listStart = listed;
    let ownOffset = -1;
    for (let k = rowStart[row], end = rowStart[row + 1], previous = -1, offset = 0; k < end; k++) {
      const column = columns[k];
      const other = nodeOf[column];
      if (other !== previous) {
        previous = other;
        offset = matched[other];
        matched[other] += unknowns;
        const first = rowStart[column] + offset;
        const last = first + unknowns - 1;
        if (last >= rowStart[column + 1] || columns[first] !== row || columns[last] !== row + unknowns - 1) {
          return undefined;
        }
        if (other === node) ownOffset = offset;
        else neighbours[edges++] = other;
      }
      mirror[listed++] = rowStart[column] + offset;
    }
    start[node + 1] = edges;
    for (let rank = 0; rank < unknowns; rank++, row++) {
      mirrorStart[row] = listStart;
      rankInNode[row] = rank;
      diagonalEntry[row] = ownOffset < 0 ? -1 : rowStart[row] + ownOffset + rank;
    }
  }
  return {
    symmetrised: { size, rowStart, columns, mirror, mirrorStart, rankInNode, diagonalEntry },
    graph: { size: weight.length, start, neighbours: neighbours.subarray(0, start[weight.length]), weight },
  };
}

function addTransposed({ size, rowStart, columns }: SparsePattern): SparsePattern {
  const count = columns.length;
  const from = new Int32Array(2 * count);
  const to = new Int32Array(2 * count);
  for (let row = 0; row < size; row++) from.fill(row, rowStart[row], rowStart[row + 1]);
  from.set(columns, count);
  to.set(columns);
  to.set(from.subarray(0, count), count);
  return fromTriplets(size, from, to, new Float64Array(2 * count));
}

/** The pattern of A + Aᵀ and its graph. Shares the given arrays if the pattern is symmetric already. */
export function compress(pattern: SparsePattern): Compressed {
  return compressIfSymmetric(pattern) ?? compress(addTransposed(pattern));
}

/** Puts the matrix on its symmetrised pattern, with zeros in the added places. */
export function mirrored(matrix: SparseMatrix, pattern: SymmetricPattern): MirroredMatrix {
  const { size, rowStart, columns, mirror, mirrorStart, rankInNode, diagonalEntry } = pattern;
  const values = matrix.columns.length === columns.length ? matrix.values : paddedValues(matrix, pattern);
  return { size, rowStart, columns, values, mirror, mirrorStart, rankInNode, diagonalEntry };
}

function paddedValues(matrix: SparseMatrix, { size, rowStart, columns }: SparsePattern): Float64Array {
  const values = new Float64Array(columns.length);
  for (let row = 0; row < size; row++) {
    for (let k = matrix.rowStart[row], place = rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
      while (columns[place] < matrix.columns[k]) place++;
      values[place] = matrix.values[k];
    }
  }
  return values;
}
