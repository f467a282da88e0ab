import { SolveError } from '@x/fem';
import {
  BrokenSystem,
  carryOver,
  difference,
  dot,
  iterate,
  reconstructOnPatches,
  solveBrokenFirst,
  type BrokenProblem,
  type BrokenSolution,
  type BrokenSpace,
  type IterationOptions,
  type Origin,
} from '@x/fem/internal';
import type { Mesh } from '@x/mesh';

/** A mesh with a degree per cell. */
export interface HpMesh {
  readonly mesh: Mesh;
  readonly degrees: Uint8Array;
}

/** The discrete solution and adjoints on one mesh, and the functions of one degree more that stand in for the exact ones. */
export interface BrokenLevel {
  readonly base: BrokenSolution;
  readonly higher: BrokenSystem;
  /** u_h in that space, where its residual does not vanish. */
  readonly embedded: { readonly state: Float64Array; readonly residual: Float64Array };
  readonly improved: Float64Array;
  readonly adjoints: readonly Float64Array[];
  /** Absent for a reconstruction. */
  readonly enriched: BrokenSolution | undefined;
}

export interface LevelOptions extends Pick<IterationOptions, 'solver' | 'beforeStep'> {
  readonly reconstructs: boolean;
  /** The error that a goal of this value may have. Without it the iterations go on to round-off. */
  readonly targetOf: ((goal: number, value: number) => number) | undefined;
  readonly predecessor?: { readonly space: BrokenSpace; readonly state: Float64Array; readonly origin: Origin };
}

/** The algebraic error may be this share of the discretisation error (Dolejší and Congreve, 40). */
const ALGEBRAIC_SHARE = 0.01;

function solveOn(system: BrokenSystem, { predecessor }: LevelOptions, options: IterationOptions): BrokenSolution {
  if (!predecessor) return solveBrokenFirst(system, options);
  const isDirect =
    system.broken.problem.linear &&
    system.broken.linearisation === 'newton' &&
    (options.solver ?? 'direct') === 'direct';
  const start = isDirect
    ? new Float64Array(system.length)
    : carryOver(predecessor.space, predecessor.state, system, predecessor.origin);
  try {
    return iterate(system, start, options);
  } catch (error) {
    if (isDirect || !(error instanceof SolveError) || error.kind === 'too-large') throw error;
    return solveBrokenFirst(system, options);
  }
}

/** On a coarse mesh a strongly nonlinear law can leave u_h undefined. The split then counts the start's defect as iteration error. */
function solveBase(system: BrokenSystem, start: Float64Array, options: IterationOptions): BrokenSolution {
  try {
    return iterate(system, start, options);
  } catch (error) {
    if (system.broken.problem.linear || !(error instanceof SolveError) || error.kind === 'too-large') throw error;
    return iterate(system, start, { ...options, keepsStart: true });
  }
}

/** The enriched problem comes first. Its matrix holds the base one, and its adjoint tells when u_h is accurate enough. */
function solveEnriched(lower: BrokenSystem, higher: BrokenSystem, options: LevelOptions): BrokenLevel {
  const { solver, beforeStep, targetOf } = options;
  const allowed = targetOf && ((goal: number, value: number): number => ALGEBRAIC_SHARE * targetOf(goal, value));
  const enriched = solveOn(higher, options, { solver, beforeStep, allowed });
  const cut = (vector: Float64Array): Float64Array => lower.take(higher, vector);
  const base = solveBase(lower, cut(enriched.state), {
    solver,
    beforeStep,
    operator: enriched.operator.restrictedTo(lower),
    adjoints: enriched.adjoints.map(cut),
    // J'(u⁺ − u_h) is the residual estimate, and needs no assembly.
    allowed:
      allowed &&
      ((goal, value, state) =>
        Math.max(
          allowed(goal, value),
          ALGEBRAIC_SHARE *
            Math.abs(dot(enriched.goals[goal].gradient, difference(enriched.state, higher.take(lower, state)))),
        )),
  });
  const state = higher.take(lower, base.state);
  return {
    base,
    higher,
    embedded: { state, residual: higher.residual(state) },
    improved: enriched.state,
    adjoints: enriched.adjoints,
    enriched,
  };
}

/** A reconstruction is dear, so the discretisation error is found once, and again only when the iteration has passed it. */
function solveReconstructed(lower: BrokenSystem, higher: BrokenSystem, options: LevelOptions): BrokenLevel {
  const { solver, beforeStep, targetOf } = options;
  let base = solveOn(lower, options, { solver, beforeStep, allowed: targetOf && ((): number => Infinity) });
  for (;;) {
    const functions = [base.state, ...base.adjoints];
    // Only the new modes are taken over. The residuals do not see the others, and beside a singularity a patch spoils them.
    const [improved, ...adjoints] = reconstructOnPatches(lower, functions, higher).map((rebuilt, k) =>
      difference(rebuilt, higher.take(lower, difference(lower.take(higher, rebuilt), functions[k]))),
    );
    const state = higher.take(lower, base.state);
    const residual = higher.residual(state);
    const allowed = adjoints.map(
      (adjoint, g) =>
        ALGEBRAIC_SHARE *
        Math.max(
          targetOf?.(g, base.goals[g].value) ?? Infinity,
          Math.abs(dot(residual, difference(adjoint, higher.take(lower, base.adjoints[g])))),
        ),
    );
    const level = { base, higher, embedded: { state, residual }, improved, adjoints, enriched: undefined };
    if (base.algebraic.every((error, g) => error <= allowed[g])) return level;
    const next = iterate(lower, base.state, {
      solver,
      beforeStep,
      operator: base.operator,
      adjoints: base.adjoints,
      allowed: (g) => allowed[g] / 10,
    });
    if (next.algebraic.every((error, g) => error >= base.algebraic[g] / 2)) return level;
    base = { ...next, steps: base.steps + next.steps };
  }
}

export function solveBrokenLevel(broken: BrokenProblem, { mesh, degrees }: HpMesh, options: LevelOptions): BrokenLevel {
  const lower = new BrokenSystem(broken, mesh, degrees);
  return (options.reconstructs ? solveReconstructed : solveEnriched)(lower, lower.enriched(1), options);
}
