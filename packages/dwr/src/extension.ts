import type { Solution } from '@x/fem';
import { plus } from '@x/fem/internal';
import type { Mesh, Refinement } from '@x/mesh';
import type { Estimate } from './estimate/estimator.js';
import type { Saturation } from './estimate/saturation.js';
import { weigher, type Adjoints, type NextResidual } from './estimate/weighing.js';
import type { Level } from './level.js';

/** For goals that depend on more than the equation, such as a fit. Their errors involve a second pair of functions. */
export interface Extension {
  /** u_h on the next mesh. Its problem may have other parameters than the last. `beforeStep` throws when time is up. */
  solve(mesh: Mesh, refinement: Refinement | undefined, beforeStep: () => void): Solution;
  analyse(level: Level, beforeStep: () => void): (goal: string) => ExtendedGoal;
}

/** All vectors belong to the enriched space. */
export interface ExtendedGoal {
  readonly discrete: number;
  /** With enriched weights, what the enriched space gives for the goal. */
  readonly value: number | undefined;
  /** The size of all that is summed for the goal, and the error from ending iterations early. */
  readonly magnitude: number;
  readonly unsolved: number;
  readonly dataErrors: Float64Array;
  /** Asks for a finer mesh, whatever the bar. */
  readonly isDoubtful: boolean;
  /** Those that weigh the equation's residual. */
  readonly adjoints: Adjoints;
  readonly nextAdjoint: NextResidual;
  /** The solution of a linearised equation, with adjoints of its own. */
  readonly companion?: Pick<Level, 'embedded' | 'improved'> &
    Pick<ExtendedGoal, 'adjoints' | 'nextAdjoint'> & { readonly nextPrimal: NextResidual };
}

function together(a: Saturation, b: Saturation): Saturation {
  const base = plus(a.base, b.base);
  return {
    base,
    kept: a.kept?.map((share, v) => (share * a.base[v] + (b.kept?.[v] ?? 0) * b.base[v]) / base[v] || 0),
    floor: a.floor && b.floor && plus(a.floor, b.floor),
    roughness: plus(a.roughness, b.roughness),
  };
}

export function extendedEstimator(
  level: Level,
  analyse: (goal: string) => ExtendedGoal,
  rounding: number,
): (goal: string) => Estimate {
  const weigh = weigher(level);
  return (goal) => {
    const {
      discrete,
      value,
      magnitude,
      unsolved,
      dataErrors,
      isDoubtful,
      adjoints,
      nextAdjoint,
      companion: other,
    } = analyse(goal);
    const own = weigh(adjoints, nextAdjoint);
    const companion =
      other &&
      weigher({ ...level, embedded: other.embedded, improved: other.improved }, other.nextPrimal)(
        other.adjoints,
        other.nextAdjoint,
      );
    const [primal, adjoint, iteration] = (['primal', 'adjoint', 'iteration'] as const).map(
      (part) => own[part] + (companion?.[part] ?? 0),
    );
    const predicted = discrete + primal + adjoint + iteration;
    return {
      goal,
      discrete,
      value: value ?? predicted,
      split: { primal, adjoint, iteration, remainder: (value ?? predicted) - predicted },
      perVertex: companion ? plus(own.perVertex, companion.perVertex) : own.perVertex,
      saturation: companion ? together(own.saturation, companion.saturation) : own.saturation,
      dataErrors,
      noise: rounding * magnitude + 2 * Math.abs(unsolved),
      magnitude,
      adjoints,
      extended: { companion, isDoubtful },
    };
  };
}
