import type { LinearisedGoal } from '../discrete/discretisation.js';
import { addScaled, largestMagnitude, total } from '../vectors.js';
import type { Operator, SolverKind } from './operator.js';
import type { BrokenSystem } from './system.js';

/** Of an adjoint's last correction. Its differences between degrees are the weights, so it needs many digits. */
const ACCURACY = 1e-9;
const MOST_CORRECTIONS = 30;

/** The goals' adjoints, as they follow a nonlinear iteration. */
export class Adjoints {
  goals: LinearisedGoal[] = [];
  readonly vectors: Float64Array[];

  constructor(
    private readonly system: BrokenSystem,
    private readonly solver: SolverKind,
    starts?: readonly Float64Array[],
  ) {
    this.vectors = system.broken.problem.goalNames.map(
      (_, g) => starts?.[g].slice() ?? new Float64Array(system.length),
    );
  }

  linearise(state: Float64Array): void {
    this.goals = this.system.broken.problem.goalNames.map((name) => this.system.linearisedGoal(name, state));
  }

  /** Solves for `load`, and with BiCG improves the first adjoint on the way. */
  solveBeside(operator: Operator, load: Float64Array): Float64Array {
    if (this.solver !== 'bicg' || this.goals.length === 0) return operator.solve(this.solver, load);
    const [solution, change] = operator.solveBoth(load, this.residual(operator, 0));
    addScaled(this.vectors[0], 1, change);
    return solution;
  }

  /** A direct solver needs one correction. */
  improve(operator: Operator, accuracy = ACCURACY): void {
    this.vectors.forEach((adjoint, g) => {
      for (let count = 0; count < MOST_CORRECTIONS; count++) {
        const change = operator.solve(this.solver, this.residual(operator, g), true);
        addScaled(adjoint, 1, change);
        if (this.solver === 'direct' || largestMagnitude(change) <= accuracy * largestMagnitude(adjoint)) return;
      }
    });
  }

  /** By goal, the error that a residual stands for, without cancellation between cells. */
  algebraicErrors(residual: Float64Array): number[] {
    return this.vectors.map((adjoint) => total(this.system.space.productsByCell(residual, adjoint).map(Math.abs)));
  }

  private residual(operator: Operator, g: number): Float64Array {
    return addScaled(this.goals[g].gradient.slice(), -1, operator.apply(this.vectors[g], true));
  }
}
