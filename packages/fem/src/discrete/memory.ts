import { referenceCell, type CellShape, type Mesh } from '@x/mesh';
import { SolveError } from '../errors.js';
import { guessFactorSize } from '../multigrid/costs.js';
import { unsuitableField } from '../multigrid/suitability.js';
import { highestDegree, type Problem } from '../problem/problem.js';
import { range, total } from '../vectors.js';

// What a solve needs, from counts alone, so that one which is too large is refused before it begins.

/** Per cell of a fine mesh: the vertices, edges, faces and cells. */
const ENTITIES: Record<CellShape, readonly number[]> = {
  interval: [1, 1],
  triangle: [1 / 2, 3 / 2, 1],
  quadrilateral: [1, 2, 1],
  tetrahedron: [1 / 6, 7 / 6, 2, 1],
  hexahedron: [1, 3, 3, 1],
};
/** Fitted to the peaks of whole runs. The last two are per unknown of the enriched space. */
const BYTES = { entry: 12, multigridEntry: 12, unknown: 300, cell: 150, estimate: 350, goal: 100 };
/** The guess is for a square or a cube. A slender body has smaller factors, and the analysis has the last word. */
const SLENDERNESS = 0.5;
/** The kernels address 4 GiB, and multigrid keeps its levels there. */
const MOST_MULTIGRID_BYTES = 2 ** 32;

function binomial(n: number, k: number): number {
  return range(k).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
}

/** The unknowns and the entries of the matrix, per cell. Those that entities share are counted in and out by turns. */
function countsPerCell(
  { fields }: Problem,
  shape: CellShape,
  enrichment: number,
): { unknowns: number; entries: number } {
  const { simplex, dimension } = referenceCell(shape);
  const nodes = (degree: number, m: number): number => (simplex ? binomial(degree + m, m) : (degree + 1) ** m);
  const closure = (m: number): number =>
    total(fields.map(({ components, degree }) => components * nodes(degree + enrichment, m)));
  const [unknowns, entries] = [1, 2].map((power) =>
    total(ENTITIES[shape].map((count, m) => (-1) ** (dimension - m) * count * closure(m) ** power)),
  );
  return { unknowns, entries };
}

type BytesFor = (cells: number) => number;

function bytesOfSystem(problem: Problem, shape: CellShape, enrichment: number): BytesFor {
  const { fields, dimension, solver, symmetric, goalNames } = problem;
  const perCell = countsPerCell(problem, shape, enrichment);
  const components = total(fields.map((field) => field.components));
  const perUnknown = BYTES.unknown + (enrichment > 0 ? BYTES.estimate + BYTES.goal * goalNames.length : 0);
  const mayIterate = solver !== 'direct' && !unsuitableField(fields);
  return (cells) => {
    const unknowns = cells * perCell.unknowns;
    const entries = cells * perCell.entries;
    const { factorEntries } = guessFactorSize(unknowns, components, dimension);
    const direct = dimension === 1 ? 16 * entries : SLENDERNESS * (symmetric ? 8 : 16) * factorEntries;
    const levels = BYTES.multigridEntry * entries;
    const solving = mayIterate && levels < MOST_MULTIGRID_BYTES ? Math.min(levels, direct) : direct;
    return BYTES.entry * entries + perUnknown * unknowns + solving;
  };
}

/** With an `enrichment` there are two systems, of the stated degree and of the raised one. */
function bytesOfSolve(problem: Problem, shape: CellShape, enrichment: number): BytesFor {
  const systems = [...new Set([0, enrichment])].map((raised) => bytesOfSystem(problem, shape, raised));
  return (cells) => systems.reduce((sum, bytesFor) => sum + bytesFor(cells), BYTES.cell * cells);
}

/** The most cells on which the problem is expected to fit in its memory. */
export function mostCells(problem: Problem, shape: CellShape, enrichment: number): number {
  const bytesFor = bytesOfSolve(problem, shape, enrichment);
  let cells = 0;
  for (let step = 2 ** 29; step >= 1; step /= 2) if (bytesFor(cells + step) <= problem.memory) cells += step;
  return cells;
}

const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;

export function beyondMemory(what: string, bytes: number, limit: number): SolveError {
  return new SolveError(
    'too-large',
    `The problem is too large: ${what} would need about ${gigabytes(bytes)} of memory, and the limit is ${gigabytes(limit)}`,
    'Use a coarser first mesh or a lower degree: refinement adds cells where they are needed.',
  );
}

export function checkMemory(problem: Problem, { shape, cellCount }: Mesh, enrichment: number): void {
  const bytes = bytesOfSolve(problem, shape, enrichment)(cellCount);
  if (bytes <= problem.memory) return;
  const degree = highestDegree(problem);
  const what = `degree ${degree} on ${cellCount} cells${enrichment > 0 ? ', with its error estimate,' : ''}`;
  throw beyondMemory(what, bytes, problem.memory);
}
