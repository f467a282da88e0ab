import type { ReferenceCell } from '@x/mesh';
import { combinations, range, total } from '../vectors.js';
import { lobattoPoints } from './gauss.js';

/** A node of a Lagrange element, and the Bernstein polynomial that goes with it. */
export interface LatticeNode {
  readonly position: readonly number[];
  /** A whole number per vertex of the cell; positive on the vertices of the entity inside which the node lies. */
  readonly affinity: readonly number[];
  /** The power of each of the cell's `linearFactors`. */
  readonly exponents: readonly number[];
}

/** Affine functions, as [constant, ...slopes], that vanish on one facet each. */
export function linearFactors({ dimension, simplex }: ReferenceCell): number[][] {
  const axes = range(dimension);
  const rising = axes.map((axis) => [0, ...axes.map((other) => (other === axis ? 1 : 0))]);
  const falling = simplex ? [[1, ...axes.map(() => -1)]] : rising.map(([, ...slopes]) => [1, ...slopes.map((s) => -s)]);
  return [...falling, ...rising];
}

/** Barycentric coordinates of the recursive nodes of Isaac (2020), which are Gauss-Lobatto points on every edge. */
function recursiveNode(index: readonly number[], lobatto: readonly number[][]): number[] {
  if (index.length === 1) return [1];
  const degree = total(index);
  const weights = index.map((entry) => lobatto[degree][degree - entry]);
  const onFacets = index.map((_, i) => recursiveNode(index.toSpliced(i, 1), lobatto).toSpliced(i, 0, 0));
  return index.map((_, j) => total(onFacets.map((node, i) => weights[i] * node[j])) / total(weights));
}

export function lattice(cell: ReferenceCell, degree: number): LatticeNode[] {
  const lobatto = range(degree + 1).map(lobattoPoints);
  const steps = combinations(range(cell.dimension).map(() => range(degree + 1)));
  if (cell.simplex) {
    return steps
      .filter((step) => total(step) <= degree)
      .map((step) => [degree - total(step), ...step])
      .map((index) => ({ position: recursiveNode(index, lobatto).slice(1), affinity: index, exponents: index }));
  }
  return steps.map((step) => ({
    position: step.map((entry) => lobatto[degree][entry]),
    affinity: cell.vertices.map((vertex) => step.reduce((all, s, axis) => all * (vertex[axis] ? s : degree - s), 1)),
    exponents: [...step.map((entry) => degree - entry), ...step],
  }));
}
