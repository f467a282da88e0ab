import { directSolver } from '../discrete/direct-solver.js';
import type { Diagnosis, JacobianParts, Solver } from '../discrete/jacobian.js';
import type { Problem } from '../problem/problem.js';
import type { Space } from '../space/space.js';
import { directCosts, guessFactorSize, multigridCosts, SHARE_BY_CHOICE, type FactorSize } from './costs.js';
import { MultigridFirst } from './multigrid-first.js';
import { unsuitableField } from './suitability.js';

const SOLVES_IN_TIME = 100;

/** Chooses the solver for each Jacobian of a discretisation, from sizes and counts alone. */
export class SolverChoice {
  /** Once one Jacobian has moved to the direct solver, the next ones begin there. */
  private hasMoved = false;

  constructor(
    private readonly problem: Problem,
    private readonly space: Space,
  ) {}

  readonly solverFor = (parts: JacobianParts, diagnosis: Diagnosis): Solver => {
    if (!this.beginsWithMultigrid(parts)) return directSolver(parts, diagnosis);
    const { problem, space } = this;
    const onMove = (): void => void (this.hasMoved = true);
    return new MultigridFirst({ problem, space, parts, diagnosis, onMove }, this.guessedSize());
  };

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
}
