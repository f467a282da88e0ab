import type { Path } from '@x/expr';
import { ProblemError } from '../errors.js';
import type { Method } from '../method.js';
import type { Problem } from '../problem.js';

type Choices = { readonly [Key in keyof Method]?: readonly string[] };

/** The keys of `method` that only one kind of problem with a mesh has; with a list, only those values. */
const IN_TIME: Choices = {
  timeDegree: [],
  steps: [],
  residual: [],
  indicators: [],
  timePartition: [],
  stepShare: [],
  equilibration: [],
  initial: [],
  weights: ['equal-low', 'mixed', 'equal-high'],
};
const STATIONARY: Choices = {
  localisation: [],
  coarsenShare: [],
  goals: [],
  newton: [],
  weights: ['patch', 'differences'],
  estimator: ['energy', 'l2'],
  marking: ['dorfler', 'equilibration'],
};

function refuse(path: Path, message: string, suggestion: string): never {
  throw new ProblemError(message, { path, onKey: true }, suggestion);
}

/** Checks that the keys of a problem with a mesh suit its having `time` or not. */
export function checkTimeKeys({ time, method = {}, model }: Problem): void {
  const why = time ? 'is for stationary problems only' : 'needs "time"';
  for (const [key, values] of Object.entries(time ? STATIONARY : IN_TIME)) {
    const given = method[key as keyof Method];
    if (given === undefined || (values.length > 0 && !values.includes(String(given)))) continue;
    refuse(['method', key], `"${values.length > 0 ? `${key}: ${given}` : `method.${key}`}" ${why}`, 'Remove it.');
  }
  if (time) return;

  if (model?.diffusion?.capacity !== undefined)
    refuse(['model', 'diffusion', 'capacity'], `"capacity" ${why}`, 'Add "time" and "initial", or remove it.');
}
