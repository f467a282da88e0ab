import type { Jacobian } from '@x/fem';
import { addScaled, dot, type Instant, type Linearisation, type Semidiscretisation } from '@x/fem/internal';
import { gmres } from '@x/linalg';
import { timeAt, type Step } from '../grid/step.js';
import { mix, stagesOf } from '../stages.js';
import { fieldSizes, scaleFields, unitsOf } from './field-sizes.js';
import type { Radau } from './radau.js';
import { splittingOf, type Splitting } from './splitting.js';

/** The function on one step. `start` is the value before it, on the step's own mesh. */
export interface Piece {
  readonly start: Float64Array;
  readonly stages: Float64Array;
}

export interface Accuracy {
  /** The error may be this share of the solution, or `absolute` times the fields' `sizes`, in the root mean square. */
  readonly relative: number;
  readonly absolute?: number;
  readonly sizes?: Float64Array;
  readonly mostIterations?: number;
}

export interface LinearSolution {
  readonly solution: Float64Array;
  /** In the units of `absolute`. */
  readonly error: number;
  readonly iterations: number;
  readonly converged: boolean;
}

const MOST_ITERATIONS = 50;

const splittings = new WeakMap<Radau, Splitting[]>();

/** The equations of all stages of a step, on one mesh. It keeps one factorisation, for as long as the steps are of one size. */
export class StageSystem {
  /** Whether one linearisation was of no use for all stages of the last step. */
  changesFast = false;
  private readonly splittings: Splitting[];
  private frozen:
    { readonly linearisation: Linearisation; readonly size: number; readonly jacobian: Jacobian } | undefined;
  private readonly scratch: Float64Array;

  constructor(
    readonly space: Semidiscretisation,
    readonly rule: Radau,
    private readonly onFactorise: () => void,
  ) {
    this.splittings =
      splittings.get(rule) ?? [false, true].map((transposed) => splittingOf(rule.derivative, transposed));
    splittings.set(rule, this.splittings);
    this.scratch = new Float64Array(space.size);
  }

  instantsOf(step: Step, { start, stages }: Piece): Instant[] {
    const { size } = this.space;
    const states = stagesOf(stages, size);
    const changes = states.map((state) => addScaled(state.slice(), -1, start));
    const rates = stagesOf(
      mix(
        this.rule.derivative.map((row) => row.map((entry) => entry / step.size)),
        changes,
      ),
      size,
    );
    return this.rule.nodes.map((node, i) => ({ time: timeAt(step, node), state: states[i], rate: rates[i] }));
  }

  residual(instants: readonly Instant[]): Float64Array {
    const flat = new Float64Array(instants.length * this.space.size);
    stagesOf(flat, this.space.size).forEach((out, i) => this.space.residual(instants[i], out));
    return flat;
  }

  prescribe(step: Step, stages: Float64Array): Float64Array {
    stagesOf(stages, this.space.size).forEach((stage, i) =>
      this.space.prescribe(timeAt(step, this.rule.nodes[i]), stage),
    );
    return stages;
  }

  isFrozenFor(step: Step): boolean {
    return this.frozen?.size === step.size;
  }

  /** Takes the linearisation that stands in for those of all stages, and preconditions them. */
  freeze(linearisation: Linearisation, { size }: Step): void {
    this.frozen = { linearisation, size, jacobian: linearisation.shifted(this.splittings[0].shift / size) };
    this.onFactorise();
  }

  thaw(): void {
    this.frozen = undefined;
  }

  /** The derivative of the residual by the stages, or its transpose, times a vector. */
  apply(linearisations: readonly Linearisation[], step: Step, flat: Float64Array, transposed: boolean): Float64Array {
    const { scratch, space } = this;
    const { derivative } = this.rule;
    const given = stagesOf(flat, space.size);
    const result = new Float64Array(flat.length);
    const outs = stagesOf(result, space.size);
    const rates = transposed ? given : stagesOf(mix(derivative, given), space.size);
    linearisations.forEach((linearisation, i) => linearisation.byState(given[i], transposed, outs[i]));
    linearisations.forEach((linearisation, i) => {
      linearisation.byRate(rates[i], transposed, scratch);
      outs.forEach((out, j) => addScaled(out, (transposed ? derivative[i][j] : Number(i === j)) / step.size, scratch));
    });
    return result;
  }

  /** Solves with that derivative on the free unknowns. Without `linearisations` every stage has the frozen one. */
  solve(
    linearisations: readonly Linearisation[] | undefined,
    step: Step,
    right: Float64Array,
    transposed: boolean,
    accuracy: Accuracy,
  ): LinearSolution {
    const { space } = this;
    const { inverse, rest } = this.splittings[Number(transposed)];
    const precondition = (flat: Float64Array): Float64Array =>
      this.sweep(stagesOf(mix(inverse, stagesOf(flat, space.size)), space.size), transposed);
    const first = precondition(right);
    if (!linearisations && rest.length === 1) return { solution: first, error: 0, iterations: 0, converged: true };
    const applyFrozen = (flat: Float64Array): Float64Array => {
      const last = mix(inverse.slice(-1), stagesOf(flat, space.size));
      const pushed = this.base.linearisation.byRate(last, transposed, this.scratch);
      const loads = stagesOf(
        mix(
          rest.map((entry) => [entry / step.size]),
          [pushed],
        ),
        space.size,
      );
      return addScaled(this.sweep(loads, transposed), 1, flat);
    };
    const units = unitsOf(fieldSizes(space, first, accuracy.sizes));
    const perUnit = units.map((unit) => 1 / unit);
    const root = Math.sqrt(first.length);
    scaleFields(space, first, perUnit);
    const tolerance = Math.max(accuracy.relative * Math.sqrt(dot(first, first)), (accuracy.absolute ?? 0) * root);
    const { solution, residual, iterations } = gmres(
      (scaled) => {
        const flat = scaleFields(space, scaled.slice(), units);
        const product = linearisations
          ? precondition(this.apply(linearisations, step, flat, transposed))
          : applyFrozen(flat);
        return scaleFields(space, product, perUnit);
      },
      first,
      { tolerance, mostIterations: accuracy.mostIterations ?? MOST_ITERATIONS },
    );
    // What is below the tolerance from the start is still the best guess.
    const found = iterations === 0 ? first : solution;
    return {
      solution: scaleFields(space, found, units),
      error: residual / root,
      iterations,
      converged: residual <= tolerance,
    };
  }

  private get base(): NonNullable<StageSystem['frozen']> {
    if (!this.frozen) throw new Error('No linearisation has been frozen');
    return this.frozen;
  }

  /** From loads in the basis of the splitting, which it overwrites, to stages. */
  private sweep(loads: readonly Float64Array[], transposed: boolean): Float64Array {
    const { shift, basis } = this.splittings[Number(transposed)];
    const { linearisation, jacobian, size } = this.base;
    const solved: Float64Array[] = [];
    for (const load of loads) {
      const before = solved.at(-1);
      if (before) addScaled(load, -shift / size, linearisation.byRate(before, transposed, this.scratch));
      solved.push(jacobian.solve(load, transposed));
    }
    return mix(basis, solved);
  }
}
