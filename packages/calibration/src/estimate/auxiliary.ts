import type { Adjoint, Adjoints, ExtendedGoal, Level } from '@x/dwr/internal';
import type { Discretisation } from '@x/fem';
import { dataErrors, difference, dot, plus } from '@x/fem/internal';
import type { Cost } from '../fit/cost.js';
import { Observation } from '../fit/observation.js';
import type { Reduced } from '../fit/reduced.js';
import { byPatches, bySolving, withPrescribed } from './improvement.js';

export interface AuxiliaryInput {
  readonly level: Level;
  /** At the discrete fit: in its own space, and unless weights are reconstructed, solved in the enriched one. */
  readonly base: Reduced;
  readonly enriched: Reduced | undefined;
  readonly cost: Cost;
  readonly isHeld: readonly boolean[];
  /** Otherwise the Gauss-Newton form, which leaves out all that is proportional to the residuals. */
  readonly isFull: boolean;
}

/**
 * The auxiliary solution (v, p, y) of a goal, and the adjoint z of the cost (Vexler, theorems 5.2.1, 5.2.2 and 5.3.1). The
 * goal's error is that of u weighted with y, plus that of v weighted with z.
 */
export function auxiliarySolver(
  input: AuxiliaryInput,
): (goal: string) => Omit<ExtendedGoal, 'value' | 'unsolved' | 'isDoubtful'> {
  const { level, base, enriched, cost, isFull } = input;
  const { higher, embedded } = level;
  const { calibration, discretisation: lower } = base.observation;
  const solve = cost.solver(input.isHeld);
  const atEmbedded = new Observation(calibration, higher, embedded.state);
  const improvement = enriched ? bySolving(enriched) : byPatches(level, atEmbedded);
  const weights = base.observation.named(cost.pulls);

  const embed = (vector: Float64Array): Float64Array => higher.interpolate(lower, vector);
  const embedAdjoint = (adjoint: Float64Array, load: Float64Array): Adjoint => ({
    adjoint,
    adjointResidual: difference(load, embedded.adjointAction(adjoint)),
  });
  let known: Observation | undefined;
  const atHighest = (highest: Discretisation): Observation =>
    (known ??= new Observation(calibration, highest, highest.interpolate(higher, level.improved)));
  const residualIn = (
    { discretisation, state }: Observation,
    load: Float64Array,
    adjoint: Float64Array,
  ): Float64Array => difference(load, discretisation.adjointAction(state, discretisation.interpolate(higher, adjoint)));

  const lowerZ = isFull ? base.adjoint(base.observation.gradient(cost.pulls)).adjoint : undefined;
  const z: Adjoints | undefined = lowerZ && {
    base: embedAdjoint(embed(lowerZ), atEmbedded.gradient(cost.pulls)),
    improved: improvement.adjoint(improvement.observation.gradient(cost.pulls), lowerZ, weights),
  };
  let nextZ: Float64Array | undefined;

  return (goal) => {
    const { value: discrete, magnitude, slopes } = base.goal(goal);
    const parameters = solve(slopes.map((slope) => -slope));
    const shares = base.jacobian.map((row, i) => cost.precisions[i] * dot(row, parameters));
    /** The right side of (5.3.138). */
    const loadAt = (at: Observation, state: Float64Array, adjoint: Float64Array | undefined): Float64Array => {
      const second = adjoint && at.sensitivity.secondByState({ weights, adjoint }, { state, parameters });
      const first = plus(at.discretisation.linearisedGoal(goal, at.state).gradient, at.gradient(shares));
      return second ? plus(first, second) : first;
    };
    const lowerV = base.along(parameters);
    const v = { base: embed(lowerV), improved: improvement.tangent({ state: lowerV, parameters }) };
    const lowerY = base.adjoint(loadAt(base.observation, lowerV, lowerZ)).adjoint;
    const sum = { ...base.observation.named(shares), [goal]: 1 };
    const improvedLoad = enriched ? loadAt(improvement.observation, v.improved, z?.improved.adjoint) : undefined;
    const embeddedLoad = loadAt(atEmbedded, v.base, z?.base.adjoint);
    const y = {
      base: embedAdjoint(embed(lowerY), embeddedLoad),
      improved: improvement.adjoint(improvedLoad ?? embeddedLoad, lowerY, sum),
    };
    const ofEquation = dataErrors(higher, { state: level.improved, ...y.improved }, sum);
    const ofTangent =
      z &&
      improvement.observation.sensitivity.quadratureErrors(
        { weights, adjoint: z.improved.adjoint },
        { state: v.improved, parameters },
      );
    return {
      discrete,
      magnitude: magnitude + dot(shares.map(Math.abs), base.observation.magnitudes),
      dataErrors: ofTangent ? plus(ofEquation, ofTangent) : ofEquation,
      adjoints: y,
      nextAdjoint(highest) {
        const at = atHighest(highest);
        const load = loadAt(
          at,
          highest.interpolate(higher, v.improved),
          z && highest.interpolate(higher, z.improved.adjoint),
        );
        return residualIn(at, load, y.improved.adjoint);
      },
      companion: z && {
        embedded: {
          ...embedded,
          state: v.base,
          residual: atEmbedded.sensitivity.residualAlong({ state: v.base, parameters }),
        },
        improved: v.improved,
        adjoints: z,
        nextPrimal(highest) {
          const at = atHighest(highest);
          const state = withPrescribed(at, { state: highest.interpolate(higher, v.improved), parameters });
          return at.sensitivity.residualAlong({ state, parameters });
        },
        nextAdjoint: (highest) =>
          (nextZ ??= residualIn(atHighest(highest), atHighest(highest).gradient(cost.pulls), z.improved.adjoint)),
      },
    };
  };
}
