import type { Progress, SolveOptions } from './options.js';
import type { CycleResult, Result } from './result.js';

/** A cycle of an adaptive loop on a mesh or a network. */
export interface Stage
  extends Pick<Progress, 'fields' | 'frames' | 'network' | 'tables'>, Pick<Result, 'reason' | 'warnings'> {
  readonly status: Result['status'] | 'running';
  readonly cycle: Omit<CycleResult, 'seconds'>;
  readonly details?: Pick<Result, 'parameters' | 'fit' | 'grid'>;
}

/** Takes stages until one is the last, or the signal fires. `start` is the time at which the run began. */
export async function runStages(
  stages: Iterable<Stage>,
  {
    kind,
    title,
    warnings: first = [],
    start,
  }: Pick<Result, 'kind' | 'title' | 'warnings'> & { readonly start: number },
  options: SolveOptions,
): Promise<Result> {
  let cycles: readonly CycleResult[] = [];
  for (const { status, reason: given, cycle, details, warnings: own = [], ...readers } of stages) {
    const seconds = Math.round(performance.now() - start) / 1000;
    // A cycle comes a second time if the clock ran out during its successor.
    if (cycle.goals !== cycles.at(-1)?.goals) cycles = [...cycles, { ...cycle, seconds }];
    const done = status !== 'running';
    const reason = done ? given : 'the run was interrupted';
    const warnings = [...first, ...own];
    const result: Result = {
      format: 1,
      kind,
      ...(title !== undefined && { title }),
      status: done ? status : 'limit',
      ...(reason !== undefined && { reason }),
      ...(warnings.length > 0 && { warnings }),
      seconds,
      goals: cycle.goals,
      ...details,
      cycles,
    };
    options.onCycle?.({ result, done, ...readers });
    // Lets timers and events run, so that the signal can fire.
    if (options.signal && !done) await new Promise((resume) => setTimeout(resume));
    if (done || options.signal?.aborted) return result;
  }
  throw new Error('The adaptive loop ended without a result');
}
