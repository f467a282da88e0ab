import type { Estimate } from '@x/sparse-grid';
import type { SolveOptions } from '../options.js';
import type { UncertainProblem } from '../problem.js';
import type { CycleResult, Result } from '../result.js';
import type { CentreReaders } from './centre-fields.js';
import type { EventResult, Statistics } from './statistics.js';

/** A grid may grow by two points at a time; a cycle is recorded once the samples since the first have grown by this. */
const GROWTH = 1.4;

/** The cycles of a run, and its results on the way and at the end. */
export class RunRecord {
  private cycles: readonly CycleResult[] = [];

  constructor(
    private readonly problem: UncertainProblem,
    private readonly statistics: Statistics,
    private readonly onCycle: SolveOptions['onCycle'],
    private readonly start: number,
    private readonly atCentre: CentreReaders,
  ) {}

  note(estimate: Estimate): void {
    const [first, last] = [this.cycles[0]?.samples ?? 0, this.cycles.at(-1)?.samples ?? 0];
    if (estimate.status !== 'running' || estimate.samples - first <= GROWTH * (last - first)) return;
    this.addCycle(estimate);
    if (this.onCycle)
      this.report(
        { ...estimate, reason: 'the run was interrupted' },
        this.statistics.probabilities(estimate, false),
        false,
      );
  }

  finish(estimate: Estimate, events: ReadonlyMap<string, EventResult>): Result {
    this.cycles = this.cycles.filter(({ samples = 0 }) => samples < estimate.samples);
    this.addCycle(estimate);
    return this.report(estimate, events, true);
  }

  private seconds(): number {
    return Math.round(performance.now() - this.start) / 1000;
  }

  private addCycle(estimate: Estimate): void {
    const { samples } = estimate;
    this.cycles = [
      ...this.cycles,
      {
        dofs: samples,
        ...this.statistics.riders?.meshOf?.(estimate),
        samples,
        seconds: this.seconds(),
        goals: this.statistics.values(estimate),
      },
    ];
  }

  private report(estimate: Estimate, events: ReadonlyMap<string, EventResult>, done: boolean): Result {
    const { statistics, problem } = this;
    const { status, reason, warnings, samples } = estimate;
    const goals = Object.entries(statistics.values(estimate)).map(([name, goal], g) => [
      name,
      { ...goal, ...statistics.spread(estimate, g, done) },
    ]);
    const histories = statistics.riders?.historiesOf?.(estimate);
    const result: Result = {
      format: 1,
      kind: problem.network === undefined ? 'uncertain' : 'network',
      ...(problem.title !== undefined && { title: problem.title }),
      status: status === 'running' ? 'limit' : status,
      ...(reason !== undefined && { reason }),
      ...(warnings.length > 0 && { warnings }),
      seconds: this.seconds(),
      goals: Object.fromEntries(goals),
      ...(events.size > 0 && {
        probabilities: Object.fromEntries(Array.from(events, ([name, { value, error }]) => [name, { value, error }])),
      }),
      samples,
      ...(histories && { histories: { times: histories.times, pressures: histories.pressures } }),
      cycles: this.cycles,
    };
    const readers = statistics.riders?.readersOf?.(estimate);
    this.onCycle?.({
      result,
      done,
      surrogate: () => estimate.surrogate.select([...goals.keys()]),
      ...(histories && { histories: histories.surrogate }),
      ...readers,
      ...(done && this.atCentre(readers?.mesh?.())),
    });
    return result;
  }
}
