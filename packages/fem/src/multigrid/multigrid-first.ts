import { SingularMatrixError } from '@x/linalg';
import { analysisOf, bytesWithFactors, directSolver } from '../discrete/direct-solver.js';
import type { Accuracy, Diagnosis, Jacobian, JacobianParts, Solver } from '../discrete/jacobian.js';
import { SolveError } from '../errors.js';
import type { Problem } from '../problem/problem.js';
import type { Space } from '../space/space.js';
import { directCosts, iterationCost, SHARE_BY_CHOICE, type DirectCosts, type FactorSize } from './costs.js';
import { MultigridFailure, multigridSolver, type Budget } from './multigrid-solver.js';

/** The limit for one solve lies between these, at what a factorisation would cost. */
const ITERATIONS = { least: 60, most: 1500 };

interface System {
  readonly problem: Problem;
  readonly space: Space;
  readonly parts: JacobianParts;
  readonly diagnosis: Diagnosis;
  onMove(): void;
}

function tooLarge({ matrix }: JacobianParts, { bytes }: DirectCosts): SolveError {
  return new SolveError(
    'too-large',
    `Multigrid does not converge on this system of ${matrix.size} unknowns, and the direct solver would need ${Math.ceil(bytes / 2 ** 30)} GiB`,
    'Use a coarser mesh or a lower degree. Multigrid is slowed by stretched cells, strong convection, waves and nearly incompressible material.',
  );
}

/** Solves by multigrid, until that fails or has cost more than factorising would. */
export class MultigridFirst implements Solver, Budget {
  private multigrid: Jacobian['solve'] | undefined;
  private readonly direct: Solver;
  /** From a guess at first, and from the ordering once it matters. */
  private costs: DirectCosts;
  private spent = 0;

  constructor(
    private readonly system: System,
    guess: FactorSize,
  ) {
    const { problem, space, parts, diagnosis } = system;
    this.costs = directCosts(parts, guess);
    this.direct = directSolver(parts, diagnosis);
    this.multigrid = multigridSolver(parts, space, problem.fields, this);
  }

  solve(b: Float64Array, transposed?: boolean, accuracy?: Accuracy): Float64Array {
    if (this.multigrid && this.hasPaidForFactors()) {
      this.orderUnknowns();
      if (this.hasPaidForFactors() && this.mayFactorise()) this.move();
    }
    while (this.multigrid) {
      try {
        return this.multigrid(b, transposed, accuracy);
      } catch (error) {
        if (!(error instanceof MultigridFailure || error instanceof SingularMatrixError)) throw error;
        this.recover(error instanceof MultigridFailure ? error.result : undefined);
      }
    }
    return this.direct.solve(b, transposed);
  }

  release(): void {
    this.direct.release();
  }

  mostIterations(): number {
    if (!this.mayFactorise()) return ITERATIONS.most;
    return Math.min(ITERATIONS.most, Math.max(ITERATIONS.least, this.costs.setUp / iterationCost(this.system.parts)));
  }

  spend(iterations: number): void {
    this.spent += Math.max(0, iterations * iterationCost(this.system.parts) - this.costs.solve);
  }

  /** Moves to the direct solver, unless the factors turn out so large that multigrid deserves more iterations. */
  private recover(result: MultigridFailure['result'] | undefined): void {
    const { problem, parts, diagnosis } = this.system;
    const limit = this.mostIterations();
    this.orderUnknowns();
    if (result?.status === 'stalled' && limit < ITERATIONS.most && !this.mayFactorise()) return;
    if (bytesWithFactors(parts) > problem.memory)
      throw result?.status === 'singular' ? diagnosis.explain(result.index) : tooLarge(parts, this.costs);
    this.move();
  }

  private orderUnknowns(): void {
    const { parts } = this.system;
    this.costs = directCosts(parts, analysisOf(parts));
  }

  private mayFactorise(): boolean {
    const { solver, memory } = this.system.problem;
    return !solver && this.costs.bytes <= SHARE_BY_CHOICE * memory;
  }

  /** Renting until that has cost as much as buying is never more than twice as dear as the better of the two. */
  private hasPaidForFactors(): boolean {
    return !this.system.problem.solver && this.spent > this.costs.setUp;
  }

  private move(): void {
    this.multigrid = undefined;
    this.system.onMove();
  }
}
