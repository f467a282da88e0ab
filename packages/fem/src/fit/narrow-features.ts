import type { Interval } from '@x/expr';
import { constant, rewrite } from '@x/expr/internal';
import { referenceCell, type Mesh } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { patchesOf, type Patch } from '../assembly/patches.js';
import { boundsOf } from '../assembly/places.js';
import { samplingProgram } from '../assembly/programs.js';
import { lagrange } from '../elements/lagrange.js';
import { INTERIOR, quadrature } from '../elements/quadrature.js';
import { allTerms, type Problem } from '../problem/problem.js';
import { dependsOnTime, TIME } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import { takesValueOutside } from './branch-and-bound.js';
import { dataNumbers } from './data-numbers.js';
import { watchedData, type Watched } from './watched-data.js';

/** Coarser than any rule used for data that is no polynomial, so what it sees, they see. */
const SAMPLING_DEGREE = 5;
const DENSE_DEGREE = 80;
/** A value counts as unseen if it lies this share of the function's whole range outside the samples around it. */
const UNSEEN = 0.25;

/** Enters a value among the `count` greatest, which descend from `start` on. */
function keepGreatest(greatest: Float64Array, start: number, count: number, value: number): void {
  for (let k = start + count - 1; k >= start && value > greatest[k]; k--) {
    if (k < start + count - 1) greatest[k + 1] = greatest[k];
    greatest[k] = value;
  }
}

/**
 * The range of a function's samples on the cells around each vertex. Several quadrature points
 * must reach a value, since one may hit a tiny inclusion by luck that another rule would not share.
 */
function sampledRanges(
  mesh: Mesh,
  patches: readonly Patch[],
  { node }: Watched,
  { nodalDegree }: Term,
): { lows: Float64Array; highs: Float64Array; least: number; most: number } {
  const cell = referenceCell(mesh.shape);
  const element = nodalDegree ? lagrange(mesh.shape, nodalDegree) : undefined;
  const witnesses = element ? 1 : mesh.dimension - Number(patches[0].facet !== INTERIOR) > 1 ? 3 : 2;
  const [negated, greatest] = [0, 1].map(() => new Float64Array(witnesses * mesh.vertexCount).fill(-Infinity));
  for (const patch of patches) {
    const points = element
      ? element.pointsOf(element.nodesOnFacet(patch.facet))
      : quadrature(cell, patch.facet, SAMPLING_DEGREE).points;
    const evaluator = new Evaluator(samplingProgram([node], patch), patch, points, { mesh });
    for (let c = 0; c < patch.cells.length; c++) {
      const values = evaluator.run(patch.cells[c]);
      for (let v = 0; v < cell.vertexCount; v++) {
        const vertex = mesh.cells[patch.cells[c] * cell.vertexCount + v];
        for (const value of values) {
          keepGreatest(negated, witnesses * vertex, witnesses, -value);
          keepGreatest(greatest, witnesses * vertex, witnesses, value);
        }
      }
    }
  }
  const last = (values: Float64Array): Float64Array => values.filter((_, k) => k % witnesses === witnesses - 1);
  const top = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b));
  return {
    lows: last(negated).map((value) => -value),
    highs: last(greatest),
    least: -top(negated),
    most: top(greatest),
  };
}

/** Marks the facets along whose edges Dirichlet data swing more often than nodes can follow, which would alias them. */
function markAliased(
  mesh: Mesh,
  patch: Patch,
  { node, rangeOver }: Watched,
  mostVariation: number,
  marks: Uint8Array,
): void {
  const blur = 1e-13 * boundsOf(mesh).scale;
  const { vertices, entities } = referenceCell(mesh.shape);
  const facet = entities[mesh.dimension - 1][patch.facet];
  const shares = Array.from(quadrature(referenceCell('interval'), INTERIOR, DENSE_DEGREE).points);
  for (const [from, to] of entities[1].filter((ends) => ends.every((end) => facet.includes(end)))) {
    const points = shares.flatMap((share) =>
      vertices[from].map((start, i) => start + share * (vertices[to][i] - start)),
    );
    const evaluator = new Evaluator(samplingProgram([node], patch), patch, Float64Array.from(points), { mesh });
    for (let c = 0; c < patch.cells.length; c++) {
      const values = evaluator.run(patch.cells[c]);
      const variation = values.reduce((total, value, q) => total + (q > 0 ? Math.abs(value - values[q - 1]) : 0), 0);
      if (variation <= mostVariation) continue;
      // Data that are constant along a curve still jitter with the rounding of each point, which is no swinging.
      const point = evaluator.positions.subarray(0, mesh.dimension);
      const [low, high] = rangeOver(Array.from(point, (x): Interval => [x - blur, x + blur]));
      if (variation > mostVariation + values.length * (high - low)) marks[patch.cells[c]] = mesh.dimension;
    }
  }
}

function markUnseen(
  problem: Problem,
  mesh: Mesh,
  term: Term,
  watched: Watched,
  changed: Uint8Array,
  marks: Uint8Array,
): void {
  const { vertexCount } = referenceCell(mesh.shape);
  const patches = patchesOf(mesh, problem.dirichlet, term).filter((patch) => patch.support !== 'point');
  if (patches.length === 0) return;
  const { lows, highs, least, most } = sampledRanges(mesh, patches, watched, term);
  const slack = UNSEEN * (most - least) + 1e-12 * Math.max(Math.abs(least), Math.abs(most));
  for (const patch of patches) {
    if (term.nodalDegree && patch.facet !== INTERIOR)
      markAliased(mesh, patch, watched, (term.nodalDegree + 1) * (most - least + slack), marks);
    for (let c = 0; c < patch.cells.length; c++) {
      const cell = patch.cells[c];
      if (marks[cell] || !changed[cell]) continue;
      const vertices = Array.from(mesh.cells.subarray(cell * vertexCount, (cell + 1) * vertexCount));
      const allowed: Interval = [
        Math.min(...vertices.map((v) => lows[v])) - slack,
        Math.max(...vertices.map((v) => highs[v])) + slack,
      ];
      if (takesValueOutside(watched, allowed, mesh, patch, cell)) marks[cell] = mesh.dimension;
    }
  }
}

/**
 * Marks the cells that hold a feature of the data which quadrature does not see, looking only at `changed` ones. No
 * finer rule finds a source a thousandth of a cell wide; interval arithmetic on its formula does.
 */
export function narrowFeatureMarker(
  problem: Problem,
  start: Mesh,
  time: number | undefined,
): (mesh: Mesh, marks: Uint8Array, changed: Uint8Array) => void {
  // A reaction repeats the equation's data, on a layer of cells too thin to show their range.
  const watches = allTerms(problem)
    .filter((term) => !term.reaction && (time === undefined || dependsOnTime(term.integrand)))
    .flatMap((term) => {
      const [integrand] = rewrite([term.integrand], (node) =>
        node === TIME && time !== undefined ? constant(time) : undefined,
      );
      return watchedData(integrand, boundsOf(start), dataNumbers(problem, start, integrand)).map((watched) => ({
        term,
        watched,
      }));
    });
  return (mesh, marks, changed) => {
    for (const { term, watched } of watches) markUnseen(problem, mesh, term, watched, changed, marks);
  };
}
