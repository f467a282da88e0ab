import type { SparseMatrix } from '../matrix.js';
import { inverseRoots } from '../numeric/scaling.js';

/** A link is strong if it has this share of the strongest at its end. */
export const STRONG_SHARE = 0.25;

/** A level as aggregation sees it. */
export interface Operator {
  readonly matrix: SparseMatrix;
  readonly diagonal: Float64Array;
  readonly kinds: Uint16Array;
  readonly held: Uint8Array | undefined;
}

/** How firmly nodes of one kind are coupled, in a measure that scaling the unknowns does not change. */
export interface Links {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly strengths: Float32Array;
  readonly strongest: Float32Array;
}

/** Each unknown is a node, and the links are the matrix's entries. One of the diagonal's sign has no strength. */
export function scalarLinks({ matrix, diagonal, kinds, held }: Operator): Links {
  const { size, rowStart, columns, values } = matrix;
  const scales = inverseRoots(diagonal);
  const strengths = new Float32Array(columns.length);
  const strongest = new Float32Array(size);
  for (let row = 0; row < size; row++) {
    if (held?.[row]) continue;
    const scale = -Math.sign(diagonal[row]) * scales[row];
    let most = 0;
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      const column = columns[k];
      const strength = kinds[column] !== kinds[row] || held?.[column] ? 0 : scale * values[k] * scales[column];
      strengths[k] = strength;
      if (strength > most) most = strength;
    }
    strongest[row] = most;
  }
  return { starts: rowStart, neighbours: columns, strengths, strongest };
}

/** By the Frobenius norms of the blocks. The unknowns of a node are consecutive. */
export function blockLinks({ matrix, diagonal, kinds, held }: Operator, nodes: Int32Array): Links {
  const { size, rowStart, columns, values } = matrix;
  const count = size > 0 ? nodes[size - 1] + 1 : 0;
  const scales = inverseRoots(diagonal);
  const starts = new Int32Array(count + 1);
  const neighbours = new Int32Array(columns.length);
  const strengths = new Float32Array(columns.length);
  const strongest = new Float32Array(count);
  const linkTo = new Int32Array(count).fill(-1);
  for (let node = 0, row = 0, end = 0; node < count; node++) {
    for (; row < size && nodes[row] === node; row++) {
      for (let k = rowStart[row]; k < rowStart[row + 1] && !held?.[row]; k++) {
        const column = columns[k];
        const other = nodes[column];
        if (other === node || kinds[column] !== kinds[row] || held?.[column]) continue;
        if (linkTo[other] < starts[node]) neighbours[(linkTo[other] = end++)] = other;
        strengths[linkTo[other]] += (scales[row] * values[k] * scales[column]) ** 2;
      }
    }
    for (let k = starts[node]; k < end; k++)
      strongest[node] = Math.max(strongest[node], (strengths[k] = Math.sqrt(strengths[k])));
    starts[node + 1] = end;
  }
  return { starts, neighbours, strengths, strongest };
}

export interface Aggregates {
  readonly count: number;
  /** -1 for a node without links, which the smoother solves for alone. */
  readonly ofNode: Int32Array;
}

/** Greedy aggregation (Vaněk, Mandel and Brezina): a node with its strong neighbours; the rest joins the firmest. */
export function aggregate({ starts, neighbours, strengths, strongest }: Links): Aggregates {
  const size = strongest.length;
  const ofNode = new Int32Array(size).fill(-1);
  const isStrong = (node: number, k: number): boolean =>
    strengths[k] >= STRONG_SHARE * Math.max(strongest[node], strongest[neighbours[k]]);
  let count = 0;
  for (let node = 0; node < size; node++) {
    if (ofNode[node] >= 0 || strongest[node] === 0) continue;
    let free = 0;
    for (let k = starts[node]; k < starts[node + 1] && free >= 0; k++)
      if (isStrong(node, k)) free = ofNode[neighbours[k]] < 0 ? free + 1 : -1;
    if (free <= 0) continue;
    for (let k = starts[node]; k < starts[node + 1]; k++) if (isStrong(node, k)) ofNode[neighbours[k]] = count;
    ofNode[node] = count++;
  }
  const cores = ofNode.slice();
  for (let node = 0; node < size; node++) {
    if (ofNode[node] >= 0 || strongest[node] === 0) continue;
    let best = -1;
    let firmest = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      if (cores[neighbours[k]] < 0 || strengths[k] <= firmest) continue;
      best = cores[neighbours[k]];
      firmest = strengths[k];
    }
    ofNode[node] = best >= 0 ? best : count++;
  }
  return { count, ofNode };
}
