import { norm, type Vector } from '../dense.js';
import { Objective, type Point } from '../model/objective.js';
import { clamp } from '../model/problem.js';
import { dependenciesOf } from '../statistics/identifiability.js';
import { descend } from './descend.js';
import { stationarityOf } from './stationarity.js';
import { actualGain, gainNoise } from './step.js';

/** Of the first factor of a product, and of all the others. */
const SIGN_PATTERNS = [
  [1, 1],
  [-1, 1],
  [1, -1],
];

/** Moves parameter j, and lets the others restore the model's values as well as they can. */
function compensate(
  objective: Objective,
  point: Point,
  j: number,
  to: number,
): { point: Point; ended: boolean } | undefined {
  const { problem } = objective;
  const inner = new Objective({
    ...problem,
    data: point.values,
    centre: point.parameters,
    lower: problem.lower.with(j, to),
    upper: problem.upper.with(j, to),
    method: 'structured',
    tolerance: 1e-14,
    mostIterations: 60,
    scales: undefined,
    radius: undefined,
    gradientTolerance: undefined,
    onIteration: undefined,
  });
  const sample = inner.evaluate(point.parameters.with(j, to));
  const start = sample && inner.linearise(sample);
  const descent = start && descend(inner, start);
  objective.evaluations += inner.evaluations;
  return descent && { point: descent.point, ended: descent.end !== 'limit' };
}

/**
 * The groups of parameters that are not determined, or a better point if the search for them finds one. A singular
 * Jacobian only raises the suspicion, for it also occurs at isolated minima and at unlucky guesses. The proof is a second
 * point, some way off, with the same values.
 */
export function undetermined(objective: Objective, point: Point): { groups: number[][] } | { better: Point } {
  const { problem, sizes } = objective;
  const { lower, upper, guess, rankTolerance } = problem;
  const { parameters, columns, residuals } = point;
  const movable = [...parameters.keys()].filter((j) => lower[j] < upper[j]);
  const tolerance = Math.max(rankTolerance, Math.min(1e-3, 10 * point.slopeError));
  const dependent = dependenciesOf(
    movable.map((j) => columns[j]),
    tolerance,
  ).groups.map((group) => group.map((k) => movable[k]));
  const { doubts, level, root } = stationarityOf(objective, point);
  // What is left of a parameter that tends to zero is noise too, and so is any effect that others have only through it.
  const remnants = parameters.map((value, j) => (Math.abs(value) < 1e-15 * sizes[j] ? value * norm(columns[j]) : 0));
  const noise = norm([...point.noise, ...(problem.data.some(Boolean) ? [] : remnants)]);
  const isLoose = (j: number): boolean =>
    !level && Math.max(doubts[j], noise / norm(columns[j])) > 0.01 * Math.abs(parameters[j]);
  const singular = dependent.flat();
  const suspects = movable.filter((j) => singular.includes(j) || isLoose(j));
  const reaches = parameters.map((value, j) => {
    const visible = (1e3 * noise) / norm(columns[j]);
    const size = Math.max(Math.abs(value), Math.abs(guess[j]) || (singular.includes(j) ? sizes[j] || 1 : 0));
    return visible < Infinity ? Math.max(0.01 * size, visible) : 0.1 * (size || 1);
  });
  const improvedAt = (trial: Vector): Point | undefined => {
    const sample = objective.evaluate(trial);
    return sample && actualGain(point, sample) > 4 * gainNoise(point) ? objective.linearise(sample) : undefined;
  };

  // Factors of a product that are all zero have an effect only together.
  const blind = suspects.filter((j) => !norm(columns[j]));
  for (const [first, others] of blind.length > 1 ? SIGN_PATTERNS : []) {
    const signOf = (j: number): number => (j === blind[0] ? first : blind.includes(j) ? others : 0);
    const better = improvedAt(parameters.map((value, j) => clamp(problem, j, value + signOf(j) * reaches[j])));
    if (better) return { better };
  }

  const flat = new Set(residuals.length < movable.length ? singular : []);
  for (const j of suspects.filter((suspect) => !flat.has(suspect))) {
    const [down, up] = [-1, 1].map((sign) => clamp(problem, j, parameters[j] + sign * reaches[j]));
    const longest = Math.max(parameters[j] - down, up - parameters[j]);
    let tested = false;
    for (const to of [up, down].filter((end) => Math.abs(end - parameters[j]) > 0.1 * longest)) {
      const found = compensate(objective, point, j, to);
      if (!found) continue;
      const change = found.point.residuals;
      const moved = { ...point, residuals: residuals.map((entry, i) => entry + change[i]) };
      const promising = actualGain(point, moved) > 4 * gainNoise(point);
      const same = norm(change) <= 30 * noise + 2 * rankTolerance * norm(columns[j]) * Math.abs(to - parameters[j]);
      if (same) {
        flat.add(j);
        break;
      }
      const better = promising && !root && improvedAt(found.point.parameters);
      if (better) return { better };
      tested ||= found.ended;
    }
    if (!tested && singular.includes(j)) flat.add(j);
  }
  const alone = [...flat].filter((j) => !singular.includes(j)).map((j) => [j]);
  const groups = [...dependent.map((group) => group.filter((j) => flat.has(j))), ...alone];
  return { groups: groups.filter((group) => group.length > 0).sort(([a], [b]) => a - b) };
}
