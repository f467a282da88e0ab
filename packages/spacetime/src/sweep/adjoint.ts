import { addScaled, type Linearisation, type Reading, type Transfer } from '@x/fem/internal';
import type { Step } from '../grid/step.js';
import type { Run, Track } from '../run.js';
import { fieldSizes, meanSize } from '../scheme/field-sizes.js';
import type { Piece, StageSystem } from '../scheme/stage-system.js';
import { isZero, mix, stagesOf } from '../stages.js';
import { weightIn } from './advance.js';

/** One goal's adjoint on one step. */
export interface AdjointPiece {
  /** The weights of the stages' residuals, which hold those of the quadrature. */
  readonly weights: Float64Array;
  /** The goal's derivative by the stages if the steps' equations did not tie them: directly, and through later steps. */
  readonly load: Float64Array;
  /** What the adjoint leaves of that. Of a solved one, only the entries of prescribed unknowns are not zero. */
  residual(): Float64Array;
  readonly converged: boolean;
}

/** The preconditioner is renewed when it needs more. */
const FEW_ITERATIONS = 10;

/** The discrete adjoints of all goals on one track, from the last step back to the first. */
export class AdjointSweep {
  /** By goal, its derivative by the value at the end of the present step. */
  futures: (Float64Array | undefined)[] = [];

  private readonly latest = new Map<number, { readonly step: Step; readonly weights: Float64Array }>();

  /** `slopes` are by goal, then by reduction. */
  constructor(
    private readonly run: Run,
    readonly track: Track,
    private readonly slopes: readonly Float64Array[],
    private readonly tolerance: number,
  ) {}

  /** Linearises at `point`. With `given` weights, it follows those in place of solving. A goal that the step cannot reach has no piece. */
  retreat(step: Step, point: Piece, given?: readonly (Float64Array | undefined)[]): (AdjointPiece | undefined)[] {
    const system = this.run.slabs.of(step.depths).system(this.track);
    const { space, rule } = system;
    const instants = system.instantsOf(step, point);
    const { reductions } = this.run.time.goals;
    const readings = instants.map((instant, i) =>
      reductions.flatMap((reduction, r) => {
        const weight = weightIn(reduction, step, rule, i);
        return weight === 0 ? [] : { r, weight, reading: space.linearisedReading(r, instant) };
      }),
    );
    let known: Linearisation[] | undefined;
    const linearisations = (): Linearisation[] => (known ??= instants.map((instant) => space.linearise(instant)));
    const sums = rule.derivative.map((row) => row.reduce((sum, entry) => sum + entry) / step.size);

    return this.slopes.map((slopes, g) => {
      const gradient = (by: keyof Omit<Reading, 'value'>): Float64Array => {
        const flat = new Float64Array(point.stages.length);
        stagesOf(flat, space.size).forEach((stage, i) => {
          for (const { r, weight, reading } of readings[i])
            if (reading[by]) addScaled(stage, weight * slopes[r], reading[by]);
        });
        return flat;
      };
      const load = gradient('byState');
      const past = new Float64Array(space.size);
      if (readings.some((stage) => stage.some(({ reading }) => reading.byRate))) {
        const byRate = stagesOf(gradient('byRate'), space.size);
        addScaled(
          load,
          1 / step.size,
          mix(
            rule.nodes.map((_, j) => rule.derivative.map((row) => row[j])),
            byRate,
          ),
        );
        addScaled(past, -1, mix([sums], byRate));
      }
      const future = this.futures[g];
      if (future) addScaled(load.subarray(-space.size), 1, future);
      this.futures[g] = past;
      if (isZero(load)) return undefined;

      const { weights, converged } = given
        ? { weights: given[g] ?? new Float64Array(load.length), converged: true }
        : this.solve(system, step, linearisations(), load, this.guessFor(g, step));
      if (!given) this.latest.set(g, { step, weights });
      const scratch = new Float64Array(space.size);
      const stages = stagesOf(weights, space.size);
      if (space.isFixed) addScaled(past, 1, linearisations()[0].byRate(mix([sums], stages), true, scratch));
      else stages.forEach((stage, i) => addScaled(past, sums[i], linearisations()[i].byRate(stage, true, scratch)));
      let residual: Float64Array | undefined;
      return {
        weights,
        load,
        converged,
        residual: () => (residual ??= addScaled(load.slice(), -1, system.apply(linearisations(), step, weights, true))),
      };
    });
  }

  /** Goes back to the mesh from which the transfer came. */
  cross(transfer: Transfer): void {
    this.futures = this.futures.map((future) =>
      future && !isZero(future) ? transfer.applyTransposed(future) : undefined,
    );
  }

  /** The polynomial of the step after, continued, where nothing happens between the two. */
  private guessFor(g: number, step: Step): Float64Array | undefined {
    const { step: later, weights } = this.latest.get(g) ?? {};
    const ratio = step.size / (later?.size ?? 0);
    if (!weights || later?.depths !== step.depths || later.opens || later.closes || ratio > 1) return undefined;
    const { rule } = this.track;
    const matrix = rule.nodes.map((node, i) =>
      rule.plain(ratio * (node - 1)).map((factor, j) => (factor * ratio * rule.weights[i]) / rule.weights[j]),
    );
    return mix(matrix, stagesOf(weights, weights.length / rule.nodes.length));
  }

  private solve(
    system: StageSystem,
    step: Step,
    linearisations: readonly Linearisation[],
    load: Float64Array,
    guess?: Float64Array,
  ): Pick<AdjointPiece, 'weights' | 'converged'> {
    const { space, rule } = system;
    const isStale = system.isFrozenFor(step);
    if (!isStale) system.freeze(linearisations[(linearisations.length - 1) >> 1], step);
    const start = space.isFixed && rule.nodes.length === 1 ? undefined : guess;
    const right = start ? addScaled(load.slice(), -1, system.apply(linearisations, step, start, true)) : load;
    const sizes = start && fieldSizes(space, start);
    const accuracy = sizes
      ? { relative: 1e-14, absolute: this.tolerance * meanSize(space, start, sizes), sizes }
      : { relative: this.tolerance };
    const { solution, iterations, converged } = system.solve(
      space.isFixed ? undefined : linearisations,
      step,
      right,
      true,
      accuracy,
    );
    const weights = start ? addScaled(solution, 1, start) : solution;
    if (space.isFixed || !isStale || iterations <= FEW_ITERATIONS) return { weights, converged };
    system.thaw();
    return converged ? { weights, converged } : this.solve(system, step, linearisations, load);
  }
}
