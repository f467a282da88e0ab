import { countDofs } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { inProcess, type Runner } from '@x/runner';
import {
  collocate,
  collocatePiecewise,
  type Estimate,
  type GridOptions,
  type RunOptions,
  type Tolerance,
} from '@x/sparse-grid';
import { withModelErrors } from '@x/sparse-grid/internal';
import type { RandomProblem } from '../random-problem.js';
import { allowedError, isMet, zeroMean } from '../tolerances.js';
import { firstRefinements } from './first-refinements.js';
import { MeshControl } from './mesh-control.js';
import type { MeshErrors } from './mesh-errors.js';
import { sampleModel } from './sample-model.js';

/** What a run of `MeshCollocation` aims at, and when it gives up. */
export interface CollocationOptions extends Pick<RunOptions, 'signal'>, Pick<GridOptions, 'rule' | 'probes'> {
  /** For the expectation of every goal, or of each. */
  readonly tolerance: Tolerance | readonly Tolerance[];
  /** By goal, for the root mean square of the surrogate's error. */
  readonly surrogateTolerance?: readonly number[];
  /** Meets that tolerance only as far as the grid is concerned. */
  readonly keepsMesh?: boolean;
  readonly surrogate?: 'global' | 'piecewise';
  /** Of one mesh, by default a million; and on one mesh, by default 100,000. */
  readonly limits?: { readonly dofs?: number; readonly samples?: number };
  readonly onCycle?: (estimate: MeshEstimate) => void;
}

/** The outputs are the goals, and `modelError` is the mesh's share of a bar. `samples` counts the solves on all meshes. */
export interface MeshEstimate extends Estimate {
  readonly mesh: Mesh;
  readonly dofs: number;
  /** By goal, the expectation of what the estimate of the mesh's error has added to it. */
  readonly spaceParts: readonly number[];
}

/** Of a tolerance. The grid's error falls much faster with the work than the mesh's. */
const MESH_SHARE = 0.75;
const MOST_PASSES = 8;

/** Expectations of a random problem's goals, from a sparse grid of samples on one adaptive mesh. */
export class MeshCollocation {
  private readonly control: MeshControl;
  private latest: MeshEstimate | undefined;

  /** The runner evaluates `sampleModel(problem)`, by default on this thread. */
  constructor(
    private readonly problem: RandomProblem,
    runner: Runner = inProcess(sampleModel(problem), { retries: 0 }),
  ) {
    this.control = new MeshControl(problem, runner);
  }

  /** A later run goes on from the mesh and the samples of this one. */
  async run(options: CollocationOptions): Promise<MeshEstimate> {
    try {
      const last = await this.passes(options);
      options.onCycle?.(last);
      return last;
    } catch (error) {
      if (!options.signal?.aborted || !this.latest) throw error;
      return { ...this.latest, status: 'limit', reason: 'the run was interrupted' };
    }
  }

  private async passes(options: CollocationOptions): Promise<MeshEstimate> {
    const { control, problem } = this;
    const { goalNames } = problem.centre;
    const { tolerance, surrogateTolerance = goalNames.map(() => Infinity), keepsMesh, signal } = options;
    const tolerances: Tolerance[] = Array.isArray(tolerance) ? tolerance : goalNames.map(() => tolerance);
    if (tolerances.length !== goalNames.length)
      throw new RangeError(`There are ${tolerances.length} tolerances, but ${goalNames.length} goals`);
    let estimate = this.latest ?? (await this.survey(options));
    for (let pass = 1; ; pass++) {
      const { outputs } = estimate;
      const allowed = tolerances.map((own, g) => allowedError(own, outputs[g], pass > 1));
      const budgets = allowed.map((error, g) =>
        Math.min(MESH_SHARE * error, keepsMesh ? Infinity : surrogateTolerance[g] / 4),
      );
      const found = await control.reach(budgets, options.limits?.dofs ?? 1e6, signal);
      const rest = (whole: number, used: number): number => Math.max(whole - used, whole / 4, used / 8);
      const grid = await this.integrate(options, found, {
        // New witnesses may add to the mesh's bar again, so after one miss its whole budget is kept free.
        tolerance: allowed.map((error, g) => rest(error, Math.max(found.errors[g].mean, pass > 1 ? budgets[g] : 0))),
        surrogateTolerance: surrogateTolerance.map((error, g) => rest(error, found.errors[g].rms)),
      });
      estimate = this.latest = this.combine(grid, await control.hearWitnesses(found, signal));

      const unmet = tolerances.findIndex((own, g) => !isMet(own, estimate.outputs[g]));
      // A mesh that stopped short may have a bar that nothing has confirmed.
      const doubt = firstRefinements(problem).unresolved ?? found.shortfall;
      if (unmet < 0 && !doubt) return { ...estimate, status: 'converged' };
      const { mean, error } = estimate.outputs[Math.max(unmet, 0)];
      const zero = zeroMean(goalNames[unmet]);
      const mayBeZero = unmet >= 0 && typeof tolerances[unmet] !== 'number' && Math.abs(mean) <= error;
      const obstacle = doubt ?? grid.reason;
      if (mayBeZero && (pass > 1 || obstacle))
        return { ...estimate, status: 'limit', reason: obstacle ? `${obstacle}; ${zero}` : zero };
      if (obstacle || pass === MOST_PASSES)
        return {
          ...estimate,
          status: 'limit',
          reason: obstacle ?? `the error that the mesh leaves in ${goalNames[unmet]} does not settle`,
        };
      options.onCycle?.(estimate);
    }
  }

  /** The smallest grid on the first mesh. It finds bad samples early, and gives the sizes that relative tolerances need. */
  private async survey(options: CollocationOptions): Promise<MeshEstimate> {
    const found = await this.control.roughErrors(options.signal);
    const loose = found.errors.map(() => Number.MAX_VALUE);
    const grid = await this.integrate(
      { signal: options.signal, rule: options.rule, tolerance: 1, limits: { samples: 1 } },
      found,
      { tolerance: loose, surrogateTolerance: loose.map(() => Infinity) },
    );
    this.latest = { ...this.combine(grid, found), warnings: [] };
    options.onCycle?.(this.latest);
    return this.latest;
  }

  private async integrate(
    { surrogate, rule, probes, limits, signal, onCycle }: CollocationOptions,
    found: MeshErrors,
    aims: { readonly tolerance: readonly number[]; readonly surrogateTolerance: readonly number[] },
  ): Promise<Estimate> {
    const { problem, control } = this;
    const { goalNames } = problem.centre;
    const errors = [...found.noise, ...found.noise];
    const model = {
      evaluate: async (points: number[][]) =>
        (await control.inUse.values(points, signal)).map((outputs) => ({ outputs, errors })),
    };
    const withRiders = (own: readonly number[]): number[] => [...own, ...own.map(() => Infinity)];
    const common = {
      probes,
      limits: { samples: limits?.samples },
      names: { inputs: problem.names, outputs: [...goalNames, ...goalNames] },
      onCycle: (grid: Estimate): void => {
        if (grid.status !== 'running') return;
        const estimate = this.combine(grid, found);
        if (this.latest?.outputs.every(({ error }, g) => error < estimate.outputs[g].error)) return;
        this.latest = estimate;
        onCycle?.(estimate);
      },
    };
    if (surrogate === 'piecewise') {
      const tolerance = aims.tolerance.map((error, g) => Math.min(error, aims.surrogateTolerance[g]));
      return collocatePiecewise(model, problem.inputs, { ...common, tolerance: withRiders(tolerance) });
    }
    return collocate(model, problem.inputs, {
      ...common,
      rule,
      tolerance: withRiders(aims.tolerance),
      surrogateTolerance: withRiders(aims.surrogateTolerance),
    });
  }

  private combine(grid: Estimate, { errors }: MeshErrors): MeshEstimate {
    const { mesh, count } = this.control.inUse;
    const goals = {
      ...grid,
      outputs: grid.outputs.slice(0, errors.length),
      surrogate: grid.surrogate.select([...errors.keys()]),
    };
    return {
      ...withModelErrors(goals, errors),
      status: 'running',
      reason: undefined,
      samples: count,
      mesh,
      dofs: countDofs(this.problem.centre, mesh),
      spaceParts: grid.outputs.slice(errors.length).map(({ mean }) => mean),
    };
  }
}
