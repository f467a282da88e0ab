import { lagrange, type LagrangeElement } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import { ownersOf } from '../space/cell-values.js';
import { forEachHangingVertex } from '../space/hanging.js';
import type { Discretisation } from './discretisation.js';

const equalShares = new WeakMap<LagrangeElement, Float64Array>();

/** Per node and vertex of the cell: 1 over the number of vertices of the node's entity, if it is one of them. */
function equalSharesOf(element: LagrangeElement): Float64Array {
  return memo(equalShares, element, () =>
    Float64Array.from(
      element.nodes.flatMap(({ affinity }) => affinity.map((a) => Math.sign(a) / affinity.filter(Boolean).length)),
    ),
  );
}

/** For each unknown, where the `count` vertices of its cell begin in `cells`, and the row of its `shares` in them. */
interface Partition {
  readonly count: number;
  readonly cells: Int32Array;
  readonly corners: Int32Array;
  readonly shares: Float64Array;
  readonly rows: Int32Array;
  /** By row, where its field begins in an array of all fields at all vertices. */
  readonly fieldStarts: Int32Array;
}

const partitions = new WeakMap<Discretisation, Partition>();

function locate(
  owners: Int32Array,
  constrained: Uint8Array,
  perCell: number,
  { count, corners, rows }: Partition,
): void {
  for (let dof = 0; dof < owners.length; dof++) {
    const cell = (owners[dof] / perCell) | 0;
    corners[dof] = cell * count;
    rows[dof] = (owners[dof] - cell * perCell + constrained[dof] * perCell) * count;
  }
}

function partitionOf(discretisation: Discretisation): Partition {
  return memo(partitions, discretisation, () => {
    const { problem, space, mesh, constrained } = discretisation;
    const { size, dofsPerCell, components } = space;
    const count = components[0].element.cell.vertexCount;
    // A row for each unknown of a cell as a free one, and then as a prescribed one.
    const shares = new Float64Array(2 * dofsPerCell * count);
    const fieldStarts = new Int32Array(shares.length);
    for (const { element, offset, field } of components) {
      const start = mesh.vertexCount * problem.fields.findIndex(({ name }) => name === field);
      const tables = [lagrange(mesh.shape, 1).tabulate(element.points), equalSharesOf(element)];
      tables.forEach((table, k) => {
        const first = (k * dofsPerCell + offset) * count;
        shares.set(table.subarray(0, element.size * count), first);
        fieldStarts.fill(start, first, first + element.size * count);
      });
    }
    const [corners, rows] = [new Int32Array(size), new Int32Array(size)];
    const partition = { count, cells: mesh.cells, corners, shares, rows, fieldStarts };
    locate(ownersOf(space), constrained, dofsPerCell, partition);
    return partition;
  });
}

function addShares({ count, cells, corners, shares, rows }: Partition, values: Float64Array, sums: Float64Array): void {
  for (let dof = 0; dof < rows.length; dof++)
    for (let v = 0; v < count; v++) sums[cells[corners[dof] + v]] += shares[rows[dof] + v] * values[dof];
}

/** Of the free unknowns, each field by itself. */
function addSquares(partition: Partition, values: Float64Array, constrained: Uint8Array, sums: Float64Array): void {
  const { count, cells, corners, shares, rows, fieldStarts } = partition;
  for (let dof = 0; dof < rows.length; dof++) {
    if (constrained[dof]) continue;
    const square = values[dof] * values[dof];
    for (let v = 0, corner = corners[dof], row = rows[dof], start = fieldStarts[row]; v < count; v++)
      sums[start + cells[corner + v]] += shares[row + v] * square;
  }
}

/** A hat function can round to just below zero. */
function takeRoots(squares: Float64Array): void {
  for (let k = 0; k < squares.length; k++) squares[k] = Math.sqrt(Math.abs(squares[k]));
}

/**
 * Shares a number per unknown among the vertices, by the values of the hat functions at its node; the sum is kept.
 * A prescribed unknown shares equally among its facet's vertices, which keeps the cancellation along that facet.
 */
export function shareAmongVertices(discretisation: Discretisation, perUnknown: Float64Array): Float64Array {
  const perVertex = new Float64Array(discretisation.mesh.vertexCount);
  addShares(partitionOf(discretisation), perUnknown, perVertex);
  // A hanging vertex has no hat function of its own (Endtmayer, Langer and Wick, figure 1).
  forEachHangingVertex(discretisation.mesh, (vertex, a, b) => {
    perVertex[a] += perVertex[vertex] / 2;
    perVertex[b] += perVertex[vertex] / 2;
    perVertex[vertex] = 0;
  });
  return perVertex;
}

/** Per field and vertex, the Euclidean norm of a vector's free entries around that vertex. */
export function normsAtVertices(discretisation: Discretisation, vector: Float64Array): Float64Array[] {
  const { problem, mesh, constrained } = discretisation;
  const norms = new Float64Array(problem.fields.length * mesh.vertexCount);
  addSquares(partitionOf(discretisation), vector, constrained, norms);
  takeRoots(norms);
  return problem.fields.map((_, field) => norms.subarray(field * mesh.vertexCount, (field + 1) * mesh.vertexCount));
}
