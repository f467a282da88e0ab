import { SingularMatrixError } from '@x/linalg';
import { analysisOf, bytesWithFactors, directSolver } from '../discrete/direct-solver.js';
import type { Diagnosis, Jacobian, JacobianParts } from '../discrete/jacobian.js';
import { SolveError } from '../errors.js';
import type { Problem } from '../problem/problem.js';
import type { Space } from '../space/space.js';
import {
  directCosts,
  guessFactorSize,
  iterationCost,
  multigridCosts,
  type DirectCosts,
  type FactorSize,
} from './costs.js';
import { MultigridFailure, multigridSolver } from './multigrid-solver.js';
import { unsuitableField } from './suitability.js';

/** Of the memory, what the factors may take when they are only faster. */
const SHARE_BY_CHOICE = 1 / 8;
/** The limit for one solve lies between these, at what a factorisation would cost. */
const ITERATIONS = { least: 60, most: 1500 };
const SOLVES_IN_TIME = 100;

function tooLarge({ matrix }: JacobianParts, { bytes }: DirectCosts): SolveError {
  return new SolveError(
    'too-large',
    `Multigrid does not converge on this system of ${matrix.size} unknowns, and the direct solver would need ${Math.ceil(bytes / 2 ** 30)} GiB`,
    'Use a coarser mesh or a lower degree. Multigrid is slowed by stretched cells, strong convection, waves and nearly incompressible material.',
  );
}

/** Chooses the solver for each Jacobian of a discretisation, from sizes and counts alone. */
export class SolverChoice {
  /** Once one Jacobian has moved to the direct solver, the next ones begin there. */
  private hasMoved = false;

  constructor(
    private readonly problem: Problem,
    private readonly space: Space,
  ) {}

  readonly solverFor = (parts: JacobianParts, diagnosis: Diagnosis): Jacobian['solve'] =>
    this.beginsWithMultigrid(parts) ? this.multigridFirst(parts, diagnosis) : directSolver(parts, diagnosis);

  private guessedSize(): FactorSize {
    const { size, components, mesh } = this.space;
    return guessFactorSize(size, components.length, mesh.dimension);
  }

  private beginsWithMultigrid(parts: JacobianParts): boolean {
    const { problem, space } = this;
    if (this.hasMoved) return false;
    if (problem.solver) return problem.solver === 'multigrid';
    if (space.mesh.dimension === 1 || unsuitableField(problem.fields)) return false;
    const direct = directCosts(parts, this.guessedSize());
    if (direct.bytes > SHARE_BY_CHOICE * problem.memory) return true;
    // A stabilisation tells of strong convection, on which the sweeps stall.
    if (problem.fields.some(({ stabilised }) => stabilised)) return false;
    const multigrid = multigridCosts(parts, space);
    const dense = 2 * (parts.rankOnes.length + parts.pins.length);
    const solves = dense + (problem.time ? SOLVES_IN_TIME : 1 + problem.goalNames.length);
    return multigrid.setUp + solves * multigrid.solve < direct.setUp + solves * direct.solve;
  }

  private multigridFirst(parts: JacobianParts, diagnosis: Diagnosis): Jacobian['solve'] {
    const { problem, space } = this;
    let costs = directCosts(parts, this.guessedSize());
    let spent = 0;
    const isAnOption = (): boolean => !problem.solver && costs.bytes <= SHARE_BY_CHOICE * problem.memory;
    const mostIterations = (): number =>
      isAnOption()
        ? Math.min(ITERATIONS.most, Math.max(ITERATIONS.least, costs.setUp / iterationCost(parts)))
        : ITERATIONS.most;
    let direct: Jacobian['solve'] | undefined;
    let multigrid: Jacobian['solve'] | undefined = multigridSolver(parts, space, problem.fields, {
      mostIterations,
      spend: (iterations) => (spent += Math.max(0, iterations * iterationCost(parts) - costs.solve)),
    });
    const move = (): void => {
      multigrid = undefined;
      this.hasMoved = true;
    };

    // Renting until that has cost as much as buying is never more than twice as dear as the better of the two.
    const hasPaidForFactors = (): boolean => !problem.solver && spent > costs.setUp;
    const solve: Jacobian['solve'] = (b, transposed, accuracy) => {
      if (multigrid && hasPaidForFactors()) costs = directCosts(parts, analysisOf(parts));
      if (hasPaidForFactors() && isAnOption()) move();
      if (!multigrid) return (direct ??= directSolver(parts, diagnosis))(b, transposed);
      try {
        return multigrid(b, transposed, accuracy);
      } catch (error) {
        if (!(error instanceof MultigridFailure || error instanceof SingularMatrixError)) throw error;
        const limit = mostIterations();
        costs = directCosts(parts, analysisOf(parts));
        const result = error instanceof MultigridFailure ? error.result : undefined;
        const deservesLonger = result?.status === 'stalled' && limit < ITERATIONS.most && !isAnOption();
        if (deservesLonger) return solve(b, transposed, accuracy);
        if (bytesWithFactors(parts) > problem.memory)
          throw result?.status === 'singular' ? diagnosis.explain(result.index) : tooLarge(parts, costs);
        move();
        return solve(b, transposed, accuracy);
      }
    };
    return solve;
  }
}
