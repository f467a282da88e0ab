import { difference, dot, total } from '@x/fem/internal';
import type { Split } from '../estimate/estimator.js';
import { growth, paired, testingEnrichment } from '../estimate/saturation.js';
import type { BrokenLevel } from './level.js';

export interface BrokenEstimate {
  readonly discrete: number;
  readonly value: number;
  /** The remainder is what the linearisations of the form and of the goal leave. */
  readonly split: Split & { readonly goalRemainder: number };
  /** Per cell: the size of the error that is left in `value`, and the share of u_h's error that this is. */
  readonly perCell: Float64Array;
  readonly kept: Float64Array;
  /** Per cell, the part of that error which comes from quadrature. */
  readonly dataErrors: Float64Array;
  readonly noise: number;
  readonly magnitude: number;
}

/** Above this, the share of the error that is kept cannot be told from 1. */
const MOST_KEPT = 0.9;
/** A reconstruction is taken to keep this share. */
const ASSUMED_KEPT = 0.5;

/** Per cell, how fast the modes of solution and adjoint fall together. A reconstruction has no better sign of smoothness. */
function decayOf(
  { base: { system, state, adjoints }, higher, improved, adjoints: rebuilt }: BrokenLevel,
  g: number,
): Float64Array {
  const { space: lowest } = system.enriched(-1);
  const before = paired(system.space.normsBeyond(lowest, state), system.space.normsBeyond(lowest, adjoints[g]));
  return paired(
    higher.space.normsBeyond(system.space, improved),
    higher.space.normsBeyond(system.space, rebuilt[g]),
  ).map((size, cell) => size / before[cell] || 0);
}

/**
 * The split of Dolejší and Congreve (28), and the error that it leaves. As for continuous elements, that is measured by
 * how much of each cell's residuals the enriched functions keep. The modes make all this a matter of vectors.
 */
export function brokenEstimator(level: BrokenLevel, rounding: number): (goal: number) => BrokenEstimate {
  const { base, higher, embedded, improved, enriched } = level;
  const { system: lower } = base;
  const beyond = (vector: Float64Array): Float64Array[] => higher.space.normsBeyond(lower.space, vector);
  const change = difference(improved, embedded.state);
  const [primalResidual, primalWeights] = [embedded.residual, improved].map(beyond);
  const highest = enriched && lower.enriched(testingEnrichment(lower.mesh));
  const top = highest?.take(higher, improved);
  const nextPrimal = highest && top && highest.space.normsBeyond(higher.space, highest.residual(top));

  // The weights can vanish by symmetry, but a residual over the stiffness of its modes is an error in any case.
  const stiffness = enriched ? beyond(enriched.operator.diagonal()) : [];
  const counts = beyond(new Float64Array(higher.length).fill(1));
  const leastErrors = stiffness.map((sizes, field) =>
    sizes.map((size, cell) => (size > 0 ? ((nextPrimal?.[field][cell] ?? 0) * counts[field][cell]) / size : 0)),
  );

  // Without u_h, or with the adjoint of another linearisation, the residuals do not tell how much of the error is kept.
  const isUnmeasured = !base.isSolved || (lower.broken.linearisation !== 'newton' && !lower.broken.problem.linear);

  return (g) => {
    const name = lower.broken.problem.goalNames[g];
    const discrete = base.goals[g].value;
    const [adjoint, baseAdjoint] = [level.adjoints[g], higher.take(lower, base.adjoints[g])];
    const { gradient, magnitude } = enriched?.goals[g] ?? higher.linearisedGoal(name, embedded.state);
    const action = (vector: Float64Array): Float64Array =>
      enriched?.operator.apply(vector, true) ?? higher.adjointAction(embedded.state, vector);
    const adjointResidual = difference(gradient, action(baseAdjoint));
    const primal = -dot(embedded.residual, difference(adjoint, baseAdjoint)) / 2;
    const dual = dot(adjointResidual, change) / 2;
    const iteration = -dot(embedded.residual, baseAdjoint);
    const best = enriched?.goals[g].value ?? higher.goal(name, improved);
    const goalRemainder = best - discrete - dot(gradient, change);
    const formRemainder = enriched
      ? best - discrete - goalRemainder - primal - dual - iteration
      : dot(action(adjoint), change) - dot(difference(higher.residual(improved), embedded.residual), adjoint);

    const adjointWeights = beyond(adjoint);
    const [ofPrimal, ofDual] = [paired(primalResidual, adjointWeights), paired(beyond(adjointResidual), primalWeights)];
    const baseErrors = ofPrimal.map((size, cell) => (size + ofDual[cell]) / 2);
    let floor: Float64Array | undefined;
    let next = baseErrors.map((size) => ASSUMED_KEPT * size);
    if (highest && top && nextPrimal) {
      const residual = difference(
        highest.linearisedGoal(name, top).gradient,
        highest.adjointAction(top, highest.take(higher, adjoint)),
      );
      const nextDual = highest.space.normsBeyond(higher.space, residual);
      const [nextOfPrimal, nextOfDual] = [paired(nextPrimal, adjointWeights), paired(nextDual, primalWeights)];
      floor = paired(nextDual, leastErrors);
      next = nextOfPrimal.map(
        (size, cell) =>
          (size * growth(ofDual[cell], nextOfDual[cell]) + nextOfDual[cell] * growth(ofPrimal[cell], size)) / 2,
      );
    }
    const kept = next.map((size, cell) => size / baseErrors[cell] || 0);
    const decay = enriched ? kept : decayOf(level, g);
    const remainder = formRemainder + goalRemainder;
    const noise = rounding * magnitude + 2 * (enriched ?? base).algebraic[g];
    // A change that linearising does not explain has no place. Spread evenly, it calls for uniform refinement.
    const unexplained =
      Math.max(0, Math.abs(remainder) - total(baseErrors) - noise - 2 * base.algebraic[g]) / kept.length;
    const dataErrors = higher.dataErrors(name, improved, adjoint);
    const value = discrete + primal + dual + iteration + remainder;
    const perCell = next.map(
      (size, cell) =>
        Math.max(size / (1 - Math.min(kept[cell], MOST_KEPT)), floor?.[cell] ?? 0) + dataErrors[cell] + unexplained,
    );
    const doubt = isUnmeasured ? Math.abs(value - discrete) - (base.isSolved ? 2 * base.algebraic[g] : 0) : 0;
    const scale = total(perCell) > 0 ? Math.max(1, doubt / total(perCell)) : 1;
    return {
      discrete,
      value,
      split: { primal, adjoint: dual, iteration, remainder, goalRemainder },
      perCell: perCell.map((size) => size * scale),
      kept: decay,
      dataErrors,
      noise,
      magnitude,
    };
  };
}
