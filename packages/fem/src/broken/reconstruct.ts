import { mapPoints } from '@x/mesh';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { regionMask } from '../assembly/places.js';
import { INTERIOR, quadrature } from '../elements/quadrature.js';
import { LeastSquares } from '../local/least-squares.js';
import { dot, range } from '../vectors.js';
import { modeCount, modeTables, tabulateModes } from './modes.js';
import type { BrokenSpace } from './space.js';
import type { BrokenSystem } from './system.js';
import { project, valuesIn } from './transfer.js';

/** Per cell, those that share a vertex with it and lie in the same regions. */
function patchesOf({ mesh, cell: { vertexCount } }: BrokenSpace): number[][] {
  const around = range(mesh.vertexCount).map((): number[] => []);
  mesh.cells.forEach((vertex, k) => around[vertex].push(Math.floor(k / vertexCount)));
  const regions = Array.from(mesh.regions.keys(), (name) => regionMask(mesh, name));
  return range(mesh.cellCount).map((cell) =>
    [...new Set(range(vertexCount).flatMap((v) => around[mesh.cells[cell * vertexCount + v]]))].filter((other) =>
      regions.every((mask) => mask[other] === mask[cell]),
    ),
  );
}

function positionsOf({ mesh }: BrokenSpace, cell: number, points: Float64Array): Matrix {
  const positions = new Float64Array(points.length);
  mapPoints(mesh, cell, points, positions, new Float64Array(points.length * mesh.dimension));
  return Matrix.from1DArray(points.length / mesh.dimension, mesh.dimension, positions);
}

/** Maps a cloud of points into the unit cube, along its own principal axes. That keeps a thin patch well conditioned. */
function fittingMap(cloud: Matrix): (points: Matrix) => Float64Array {
  const centre = cloud.mean('column');
  const spread = cloud.clone().subRowVector(centre);
  const whitening = inverse(
    new CholeskyDecomposition(spread.transpose().mmul(spread)).lowerTriangularMatrix,
  ).transpose();
  const round = spread.mmul(whitening);
  const [low, high] = [round.min('column'), round.max('column')];
  const widths = high.map((end, axis) => end - low[axis]);
  return (points) =>
    Float64Array.from(
      points.clone().subRowVector(centre).mmul(whitening).subRowVector(low).divRowVector(widths).to1DArray(),
    );
}

/**
 * On each cell, the polynomial of one degree more that is closest to the function on the cell's patch (Dolejší and Congreve,
 * section 4.1).
 */
export function reconstructOnPatches(
  { space }: BrokenSystem,
  functions: readonly Float64Array[],
  higher: BrokenSystem,
): Float64Array[] {
  const { cell: shape, components, degrees } = space;
  const fits = patchesOf(space).map((patch, cell) => {
    const degree = higher.space.degrees[cell];
    const { points, weights } = quadrature(shape, INTERIOR, 2 * degree);
    const cloud = new Matrix(patch.flatMap((member) => positionsOf(space, member, points).to2DArray()));
    const map = fittingMap(cloud);
    const size = modeCount(shape, degree);
    const tableOf = (positions: Matrix): Float64Array => tabulateModes(shape, degree, map(positions), false)[0];
    const [design, own] = [tableOf(cloud), tableOf(positionsOf(space, cell, points))];
    const row = new Float64Array(size);
    return functions.map((vector) => {
      const samples = patch.map((member) =>
        valuesIn(space, vector, member, modeTables(shape, degrees[member], points)[0], weights.length),
      );
      return components.map((_, c) => {
        const count = higher.space.count(cell, c);
        const fit = new LeastSquares(count);
        samples.forEach((sampled, member) =>
          weights.forEach((weight, q) => {
            const [root, start] = [Math.sqrt(weight), (member * weights.length + q) * size];
            for (let i = 0; i < count; i++) row[i] = root * design[start + i];
            fit.addRow(row, root * sampled[c][q]);
          }),
        );
        const coefficients = fit.solve();
        return weights.map((__, q) => dot(coefficients, own.subarray(q * size)));
      });
    });
  });
  return functions.map((vector, k) => {
    const rebuilt = project(higher, (cell) => fits[cell][k]);
    rebuilt.set(vector.subarray(space.size), higher.space.size);
    return rebuilt;
  });
}
