import { figureSvg } from '@x/report';
import type { Progress, Result } from '@x/study';
import { drawFields, snapshotOf } from '@x/study/report';
import type { CycleReply } from '../messages.js';

function drawConvergence({ goals, cycles, samples }: Result): string | undefined {
  const series = Object.keys(goals).map((name) => {
    const estimated = cycles.filter((cycle) => cycle.goals[name]?.error);
    return {
      name,
      x: estimated.map((cycle) => cycle.samples ?? cycle.dofs),
      y: estimated.map((cycle) => cycle.goals[name].error ?? 0),
      mark: 'both' as const,
    };
  });
  if (series.every(({ x }) => x.length === 0)) return undefined;
  return figureSvg({
    kind: 'chart',
    title: 'Convergence',
    x: { label: samples === undefined ? 'unknowns' : 'samples', log: true },
    y: { label: 'error bar', log: true },
    series,
  });
}

/** Pictures are drawn here, so that a large mesh does not hold up the page. */
export function cycleReply(progress: Progress): CycleReply {
  const snapshot = snapshotOf(progress);
  const fields = snapshot.fields ?? snapshot.frames?.at(-1);
  return {
    type: 'cycle',
    snapshot,
    mesh: fields && drawFields(fields),
    convergence: drawConvergence(snapshot.result),
  };
}
