import { defineCalibration, type Calibration, type CalibrationOptions } from '@x/calibration';
import { checkFitMethod, draftOf } from '@x/calibration/internal';
import type { Path } from '@x/expr';
import type { Mesh } from '@x/mesh';
import { ProblemError } from '../errors.js';
import type { FileOptions } from '../input/files.js';
import { asProblemError } from '../input/lower-errors.js';
import { namesIn } from '../input/names.js';
import { prepare } from '../mesh/prepare.js';
import type { CalibrationProblem, MeshProblem } from '../problem.js';
import { readMeasurements, type PlacedMeasurement } from './measurements.js';

export interface PreparedFit {
  readonly calibration: Calibration;
  /** With typical values of the parameters, and the measurements among its goals. */
  readonly draft: MeshProblem;
  readonly mesh: Mesh;
  readonly warnings: readonly string[];
}

const textsIn = (value: unknown, path: Path): { text: string; path: Path }[] =>
  typeof value === 'string'
    ? [{ text: value, path }]
    : Object.entries(value instanceof Object ? value : {}).flatMap(([key, inner]) =>
        textsIn(inner, [...path, Array.isArray(value) ? Number(key) : key]),
      );

/** The mesh is made once, from the guess, so a parameter in it would be held there without a word. */
function checkNames({ mesh, define = {}, parameters }: CalibrationProblem): void {
  const twice = Object.keys(parameters).find((name) => Object.hasOwn(define, name));
  if (twice)
    throw new ProblemError(
      `"${twice}" is both a parameter and a definition`,
      { path: ['define', twice], onKey: true },
      'Remove one of the two.',
    );
  for (const { text, path } of textsIn({ ...mesh, file: undefined }, ['mesh'])) {
    const used = new Set(namesIn(text));
    for (const name of used) {
      if (Object.hasOwn(parameters, name))
        throw new ProblemError(
          `The mesh depends on ${name}, but a shape cannot be fitted`,
          { path },
          'Map the equation to a fixed domain, so that the parameter stands in its coefficients.',
        );
      if (Object.hasOwn(define, name))
        for (const inner of textsIn(define[name], [])) namesIn(inner.text).forEach((other) => used.add(other));
    }
  }
}

/** Leads the path of a fault back to the measurement or the parameter that it stands for. */
function relocated(
  error: unknown,
  problem: CalibrationProblem,
  measurements: readonly PlacedMeasurement[],
  names: readonly string[],
): unknown {
  if (!(error instanceof ProblemError)) return error;
  const { message, place, suggestion } = error;
  const [section, key] = place.path ?? [];
  if (section === 'define' && Object.hasOwn(problem.parameters, key))
    return new ProblemError(message, { path: ['parameters', key], onKey: true }, suggestion);
  const index =
    section === 'goals' ? names.indexOf(String(key)) : section === 'measurements' && typeof key === 'number' ? key : -1;
  if (index < 0) return error;
  const { entry, row } = measurements[index];
  if (!row)
    return new ProblemError(
      message,
      { ...place, path: ['measurements', entry, ...(section === 'goals' ? ['of'] : [])] },
      suggestion,
    );
  const isOfRow = section === 'measurements' || /outside/.test(message);
  return new ProblemError(message, isOfRow ? row : { path: ['measurements', entry, 'of'] }, suggestion);
}

const without = <Value>(map: Readonly<Record<string, Value>> = {}, names: object): Record<string, Value> =>
  Object.fromEntries(Object.entries(map).filter(([name]) => !Object.hasOwn(names, name)));

/** Reads the measurements and the expressions and makes the first mesh, which finds every fault that needs no solve. */
export async function prepareFit(problem: CalibrationProblem, options: FileOptions): Promise<PreparedFit> {
  checkNames(problem);
  const { parameters, fields = {}, define = {}, model, method = {} } = problem;
  const taken = new Set([...[parameters, fields, define].flatMap(Object.keys), ...(model ? ['u', 'p'] : [])]);
  const { measurements, warnings } = await readMeasurements(problem.measurements, options, taken);
  const added = draftOf({ parameters, measurements });
  const draft = {
    ...problem,
    parameters: undefined,
    measurements: undefined,
    define: { ...define, ...added.define },
    goals: { ...added.goals, ...problem.goals },
  };
  try {
    const { definition, defined, mesh, warnings: ofMesh } = await prepare(draft, options);
    const goals = Object.fromEntries(Object.keys(problem.goals).map((name) => [name, definition.goals?.[name] ?? '']));
    checkFitMethod(
      { ...method, ...(method.estimator === 'none' && { estimator: undefined }) } as CalibrationOptions,
      defined,
      mesh,
    );
    const calibration = defineCalibration(
      { ...definition, define: without(definition.define, parameters), goals },
      { parameters, measurements },
    );
    return { calibration, draft, mesh, warnings: [...warnings, ...ofMesh] };
  } catch (error) {
    throw relocated(asProblemError(error, problem), problem, measurements, Object.keys(added.goals));
  }
}
