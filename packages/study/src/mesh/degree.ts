import type { Method as StationaryMethod, Tolerance } from '@x/dwr';
import { isDiscontinuous } from '@x/dwr/internal';
import { countDofs } from '@x/fem/internal';
import type { Method } from '../method.js';
import type { Stated } from './state.js';

/** Any other key of `method` is a choice that the degree should not disturb. */
const NEUTRAL = ['solver', 'cells'];

/** With more unknowns on the first mesh than these, degree 3 gives way to 2, and 2 to 1, which loses most by a wrong guess. */
const MANY_UNKNOWNS: Record<number, number> = { 3: 50_000, 2: 250_000 };
/** A goal is taken to vary over a tenth of the domain, and an absolute tolerance to be for a goal of size 1. */
const FEATURES_ACROSS = 10;

/**
 * The default degree suits a coarse first mesh. On a fine one this gives the lowest that should meet the tolerances
 * without refining everywhere. A wrong guess costs time, and no accuracy.
 */
export function lowerDegreeFor(
  { definition, defined, mesh }: Stated,
  method: Method,
  tolerances: readonly Tolerance[],
): number | undefined {
  const { dimension, fields } = defined;
  const hasOwnMethod = Object.entries(method).some(([key, choice]) => choice !== undefined && !NEUTRAL.includes(key));
  if (defined.time || hasOwnMethod || isDiscontinuous(method as StationaryMethod, defined, mesh)) return undefined;
  const open = fields.filter(({ name }) => definition.fields[name].degree === undefined);
  const [degree, dofs] = [Math.max(...open.map((field) => field.degree)), countDofs(defined, mesh)];
  const tolerance = Math.min(...tolerances.map((each) => (typeof each === 'number' ? each : each.relative)));
  const size = FEATURES_ACROSS / mesh.vertexCount ** (1 / dimension);
  // Degree 1 locks in a solid, and is unstable in a flow.
  const lowest = fields.length === 1 && fields[0].components === 1 ? 1 : 2;
  let chosen: number | undefined;
  for (let lower = degree - 1; lower >= lowest; lower--) {
    const isCostly = dofs * ((lower + 1) / degree) ** dimension > MANY_UNKNOWNS[lower + 1];
    // The value comes from one degree more.
    if (isCostly && size ** (2 * lower + 2) <= tolerance) chosen = lower;
  }
  return chosen;
}
