import type { Interval } from '@x/expr';
import { referenceCell, refine, type Mesh } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { patchesOf, type Patch } from '../assembly/patches.js';
import { boundsOf, cellCentre } from '../assembly/places.js';
import { samplingProgram, type Program } from '../assembly/programs.js';
import { quadrature } from '../elements/quadrature.js';
import { describePoint } from '../errors.js';
import { allTerms, type Problem } from '../problem/problem.js';
import type { Term } from '../problem/terms.js';
import { takesValueOutside } from './branch-and-bound.js';
import { watchedData, type Watched } from './watched-data.js';

/** Coarser than any rule used for data that is no polynomial, so what it sees, they see. */
const SAMPLING_DEGREE = 5;
/** A value counts as unseen if it lies this share of the function's whole range outside the samples around it. */
const UNSEEN = 0.25;
const MOST_ADDED_CELLS = 30_000;
const MOST_ROUNDS = 40;

/** The range of a function's samples on the cells around each vertex. */
function sampledRanges(
  mesh: Mesh,
  patches: readonly Patch[],
  program: Program,
): { lows: Float64Array; highs: Float64Array } {
  const cell = referenceCell(mesh.shape);
  const lows = new Float64Array(mesh.vertexCount).fill(Infinity);
  const highs = new Float64Array(mesh.vertexCount).fill(-Infinity);
  for (const patch of patches) {
    const evaluator = new Evaluator(program, patch, quadrature(cell, patch.facet, SAMPLING_DEGREE).points, { mesh });
    for (let c = 0; c < patch.cells.length; c++) {
      const values = evaluator.run(patch.cells[c]);
      for (let v = 0; v < cell.vertexCount; v++) {
        const vertex = mesh.cells[patch.cells[c] * cell.vertexCount + v];
        for (const value of values) {
          if (value < lows[vertex]) lows[vertex] = value;
          if (value > highs[vertex]) highs[vertex] = value;
        }
      }
    }
  }
  return { lows, highs };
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
  const { lows, highs } = sampledRanges(mesh, patches, samplingProgram([watched.node], patches[0]));
  const [least, most] = [lows.reduce((a, b) => Math.min(a, b)), highs.reduce((a, b) => Math.max(a, b))];
  const slack = UNSEEN * (most - least) + 1e-12 * Math.max(Math.abs(least), Math.abs(most));
  for (const patch of patches) {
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
 * Refines until quadrature sees every narrow feature of the data. No finer rule finds a source a thousandth of a cell
 * wide; interval arithmetic on its formula does. `unresolved` says where that would take too many cells.
 */
export function resolveNarrowFeatures(problem: Problem, start: Mesh): { mesh: Mesh; unresolved?: string } {
  const watches = allTerms(problem).flatMap((term) =>
    watchedData(term.integrand, boundsOf(start)).map((watched) => ({ term, watched })),
  );
  let mesh = start;
  let changed = new Uint8Array(mesh.cellCount).fill(1);
  for (let round = 0; ; round++) {
    const marks = new Uint8Array(mesh.cellCount);
    for (const { term, watched } of watches) markUnseen(problem, mesh, term, watched, changed, marks);
    const first = marks.findIndex(Boolean);
    if (first < 0) return { mesh };
    if (round === MOST_ROUNDS || mesh.cellCount - start.cellCount > MOST_ADDED_CELLS) {
      return {
        mesh,
        unresolved: `the data have a feature near ${describePoint(cellCentre(mesh, first))} that is too narrow to resolve`,
      };
    }
    const { parents, mesh: refined } = refine(mesh, marks);
    const children = new Uint32Array(mesh.cellCount);
    for (const parent of parents) children[parent]++;
    changed = Uint8Array.from(parents, (parent) => Number(children[parent] > 1));
    mesh = refined;
  }
}
