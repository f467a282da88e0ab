import { total } from '@x/fem/internal';
import { cellDiameter, limitGradation, locate, mapPoints, metricAtVertices, remesh, type Mesh } from '@x/mesh';
import { HIGHEST_DEGREE, withoutLargeSteps } from './degrees.js';
import type { BrokenGoalState } from './goal-state.js';
import type { BrokenLevel } from './level.js';
import type { Plan, Step } from './quartering.js';
import { isSmooth, singularVertices } from './singularities.js';
import { bestShape, shapeOf, stretchEffects, type Map2 } from './stretch.js';

/** In one cycle: what the error should fall to, and by how much the unknowns and a cell's area may change. */
const REDUCTION = { least: 0.3, most: 0.05 };
const GROWTH = 1.6;
/** A cycle that keeps more than this share of the error has failed. */
const STALLED = 0.6;
const AREA = { least: 1 / 16, most: 2 };
/** Of the cell sizes, per cell. */
const GRADATION = 3;
/** In cells of the first mesh. */
const LONGEST = 2;
const LOWEST_DEGREE = 2;
/** The error of a rough cell is taken to go with this power of its area. */
const ROUGH_RATE = 2;
/** The size at a singular vertex is divided by this, beyond what its cells ask for. */
const AT_SINGULARITY = 4;

/** A cell as the choice of its size and degree sees it. Its error is measured in tolerances. */
interface Candidate {
  readonly shape: Map2;
  readonly degree: number;
  readonly error: number;
  readonly kept: number;
  readonly isSmooth: boolean;
}

function candidatesOf(
  { higher: { space, broken }, improved, adjoints, base }: BrokenLevel,
  goals: readonly BrokenGoalState[],
): Candidate[] {
  const { fields, goalNames } = broken.problem;
  const shares = goals.map(
    ({ estimate, bar, target }) => Math.min(bar.error / target, 1e100) / total(estimate.perCell) || 0,
  );
  return Array.from(base.system.degrees, (degree, cell) => {
    const own = goals.map(({ estimate }, g) => shares[g] * estimate.perCell[cell]);
    const { name, estimate } = goals[own.indexOf(Math.max(...own))];
    const effects = fields.map((field) =>
      [improved, adjoints[goalNames.indexOf(name)]].map((state) => stretchEffects(space, state, cell, field.name)),
    );
    const errors = effects[0][0].map(
      (_, s) => effects.reduce((sum, [primal, dual]) => sum + primal[s] * dual[s], 0) / fields.length,
    );
    const { shape, error: gain } = bestShape(shapeOf(space.mesh, cell), errors);
    // The gain is that of polynomials, which a rough cell does not hold.
    const error = total(Float64Array.from(own)) * Math.sqrt(gain);
    return { shape, degree, error, kept: estimate.kept[cell], isSmooth: isSmooth(estimate, cell) };
  });
}

/** The degree and the share of its area with which a cell has about the error `aim`; and its error and unknowns then. */
function choiceFor(
  { degree, error, kept, isSmooth }: Candidate,
  aim: number,
  variesDegree: boolean,
  mayCoarsen: boolean,
): { degree: number; area: number; error: number; dofs: number } {
  const options = [
    0,
    ...(variesDegree
      ? [...(isSmooth && degree < HIGHEST_DEGREE ? [1] : []), ...(degree > LOWEST_DEGREE && mayCoarsen ? [-1] : [])]
      : []),
  ].map((change) => {
    const own = degree + change;
    const start = error * Math.min(Math.max(kept, 0.02), 0.5) ** change;
    // The error of a smooth cell goes with this power of its area.
    const rate = isSmooth ? own + 2 : ROUGH_RATE;
    const area = Math.min(Math.max((aim / start) ** (1 / rate), AREA.least), mayCoarsen ? AREA.most : 1);
    return { degree: own, area, error: start * area ** (rate - 1), dofs: ((own + 1) * (own + 2)) / 2 / area };
  });
  // By Lagrange's rule: at the best size, a cell's unknowns are worth its error times the rate.
  const price = (aim * (degree + 1)) / (((degree + 1) * (degree + 2)) / 2);
  return options.reduce((best, option) =>
    option.error + price * option.dofs < best.error + price * best.dofs ? option : best,
  );
}

function centreOf(mesh: Mesh, cell: number): number[] {
  const centre = new Float64Array(2);
  mapPoints(mesh, cell, Float64Array.of(1 / 3, 1 / 3), centre, new Float64Array(4));
  return Array.from(centre);
}

const cellUnder = (mesh: Mesh, other: Mesh, cell: number): number =>
  locate(mesh, centreOf(other, cell), cellDiameter(other, cell))?.cell ?? 0;

/** The metric in which the shape, scaled to this share of its area, has sides of length 1, and none above `longest`. */
function metricOf([a, b, c, d]: Map2, area: number, longest: number): number[] {
  const [xx, xy, yy] = [a * a + b * b, a * c + b * d, c * c + d * d];
  const major = (xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy);
  const [along, across] = [major, (a * d - b * c) ** 2 / major].map(
    (square) => 1 / Math.min(area * square, longest ** 2),
  );
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [along * cos * cos + across * sin * sin, (along - across) * cos * sin, along * sin * sin + across * cos * cos];
}

/**
 * A new mesh for a goal-weighted metric (Dolejší and Congreve, 4.3.1). Each cell takes the shape in which solution and
 * adjoint together are approximated best, and the size and degree that spread the error evenly.
 */
export function remeshAnisotropically(
  level: BrokenLevel,
  goals: readonly BrokenGoalState[],
  first: Mesh,
  { method, effort, isDoubted }: Plan,
): Step {
  const { mesh, degrees } = level.base.system;
  const candidates = candidatesOf(level, goals);
  // Where the model of the error has promised too much, the mesh only grows.
  const hasStalled = goals.some(
    ({ history }) =>
      history.length > 2 && history.slice(-3, -1).some(({ size }) => STALLED * size < history[history.length - 1].size),
  );
  const choicesFor = (aim: number): ReturnType<typeof choiceFor>[] =>
    candidates.map((candidate) => choiceFor(candidate, aim, method.refine === 'anisotropic-hp', !hasStalled));
  const excess = Math.max(...goals.map(({ bar, target }) => bar.error / target));
  const now = Math.min(excess, 1e100);
  const wanted = hasStalled ? 0 : now * Math.max(REDUCTION.most, Math.min(REDUCTION.least, 1 / (3 * excess)));
  const allowed = GROWTH ** effort * degrees.reduce((sum, degree) => sum + ((degree + 1) * (degree + 2)) / 2, 0);
  let [low, high] = [Math.log(now) - 40, Math.log(now)];
  for (let round = 0; round < 20; round++) {
    const choices = choicesFor(Math.exp((low + high) / 2));
    const sum = (key: 'error' | 'dofs'): number => choices.reduce((all, choice) => all + choice[key], 0);
    if (sum('error') > wanted && sum('dofs') < allowed) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  const choices = choicesFor(Math.exp(high));
  // The first mesh shows all features of the data. A cell may outgrow it only while quadrature misses nothing that matters.
  const widest = Array.from({ length: first.cellCount }, (_, cell) => cellDiameter(first, cell)).reduce((a, b) =>
    Math.max(a, b),
  );
  const longestOf = (cell: number): number =>
    goals.every(({ estimate, target }) => estimate.dataErrors[cell] * mesh.cellCount <= target)
      ? LONGEST * widest
      : Math.max(LONGEST * cellDiameter(first, cellUnder(first, mesh, cell)), cellDiameter(mesh, cell));
  const perCell = candidates.flatMap(({ shape }, cell) =>
    metricOf(shape, Math.min(choices[cell].area || 1, isDoubted ? 0.7 : Infinity), longestOf(cell)),
  );
  const metrics = metricAtVertices(mesh, Float64Array.from(perCell));
  for (const vertex of new Set(goals.flatMap(({ estimate }) => [...singularVertices(mesh, estimate).keys()])))
    for (let k = 3 * vertex; k < 3 * vertex + 3; k++) metrics[k] *= AT_SINGULARITY ** 2;
  const next = remesh(mesh, limitGradation(mesh, metrics, GRADATION));
  const inherited = Uint8Array.from(
    { length: next.cellCount },
    (_, cell) => choices[cellUnder(mesh, next, cell)].degree,
  );
  return { mesh: next, degrees: withoutLargeSteps(next, inherited), origin: undefined };
}
