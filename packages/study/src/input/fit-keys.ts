import { FIT_KEYS, SAMPLING_KEYS } from '../method.js';
import type { Problem } from '../problem.js';
import { keysOf, refuse } from './keys.js';

const MEASUREMENT = 'as in "measurements: [{ of: integral(u), value: 0.5 }]"';

/** Checks that unknown parameters and measurements come together, and with a problem that can be fitted. */
export function checkFitKeys(problem: Problem): void {
  const { parameters = {}, measurements, method = {}, limits } = problem;
  const names = Object.keys(parameters);
  const [unknown, random] = [true, false].map((isUnknown) =>
    names.find((name) => 'guess' in parameters[name] === isUnknown),
  );
  const methodKey = (keys: readonly string[]): string | undefined => keysOf(method).find((key) => keys.includes(key));
  if (!measurements) {
    if (unknown)
      refuse(['parameters', unknown], 'has a guess, but nothing to be fitted to', `Add measurements, ${MEASUREMENT}.`);
    const key = methodKey(FIT_KEYS);
    if (key) refuse(['method', key], 'needs measurements', 'Remove it.');
    return;
  }
  if (random)
    refuse(
      ['parameters', random],
      'is random, which a fit does not allow',
      'Give it a "guess" to have it fitted, or a fixed value under "define".',
    );
  if (!unknown)
    refuse(['measurements'], 'needs parameters to fit', 'Name them, as in "parameters: { q: { guess: 1 } }".');
  const foreign = (['time', 'network'] as const).find((key) => problem[key] !== undefined);
  if (foreign || !problem.mesh)
    refuse(
      [foreign ?? 'measurements'],
      foreign ? 'cannot be combined with "measurements"' : 'needs a mesh',
      'Only a stationary problem on a mesh can be fitted. For any other model there is the package @x/optim.',
    );
  const key = methodKey([...SAMPLING_KEYS, 'scales']);
  const path = problem.probabilities
    ? ['probabilities']
    : key
      ? ['method', key]
      : limits?.samples && ['limits', 'samples'];
  if (path) refuse(path, 'needs random parameters', 'Remove it.');
}

/** A fit that names no goals has its parameters as goals. */
export function withDefaultGoals(input: unknown): unknown {
  const { goals, measurements, parameters } = (input ?? {}) as Partial<Problem>;
  if (goals !== undefined || measurements === undefined || !(parameters instanceof Object)) return input;
  return { ...(input as object), goals: Object.fromEntries(Object.keys(parameters).map((name) => [name, name])) };
}
