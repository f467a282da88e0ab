import type { ModelName } from '../input/description.js';
import type { Verdict } from '../adapt/verdict.js';
import type { Assessment, Finding } from '../estimate/assessment.js';
import { Defects } from '../estimate/defects.js';
import { recordHistories, type History, type NodePressures } from '../estimate/histories.js';
import { readReduction } from '../estimate/reading.js';
import { M1, M2, M3 } from '../input/method.js';
import type { Parts } from '../input/problem.js';
import { gaugesOf } from '../scheme/gauge.js';
import type { Grid } from '../scheme/grid.js';
import type { Trajectory } from '../scheme/trajectory.js';
import { pressuresAt } from './pressures.js';
import type { GridSummary, NetworkCycle, PipeBlock } from './result.js';
import { regulatorProbes, violationsOf } from './violations.js';

const rangeOf = (values: readonly number[]): [number, number] =>
  values.length === 0 ? [0, 0] : [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];

const pipesOf = ({ layout }: Parts): number[] => layout.branches.flatMap(({ length }, b) => (length > 0 ? b : []));

function summaryOf(parts: Parts, trajectory: Trajectory): GridSummary {
  const { grid } = trajectory;
  const { cells, times, models } = grid.resolution;
  const { branches } = parts.layout;
  const pipes = pipesOf(parts);
  const horizon = times[grid.levels - 1] - times[0];
  const shareOf = (model: number): number =>
    parts.blocks.reduce((sum, { start, end }, block) => {
      const count = pipes.filter((b) => models[block][b] === model).length;
      return sum + (count * (horizon > 0 ? (end - start) / horizon : 1)) / (pipes.length || 1);
    }, 0);
  const linepackAt = (level: number): number =>
    pipes.reduce((sum, b) => {
      const densities = trajectory.at(level).density.subarray(grid.firstPoints[b], grid.firstPoints[b + 1]);
      const inner = densities.reduce((all, density) => all + density) - (densities[0] + densities[cells[b]]) / 2;
      return sum + (inner * branches[b].area * branches[b].length) / cells[b];
    }, 0);
  return {
    cells: pipes.reduce((sum, b) => sum + cells[b], 0),
    steps: grid.levels - 1,
    cellLength: rangeOf(pipes.map((b) => branches[b].length / cells[b])),
    stepLength: rangeOf(Array.from(times.subarray(1), (time, k) => time - times[k])),
    models: { M1: shareOf(M1), M2: shareOf(M2), M3: shareOf(M3) },
    linepack: [linepackAt(0), linepackAt(grid.levels - 1)],
  };
}

function pipeBlocksOf(parts: Parts, grid: Grid, findings: readonly Finding[], slopes: Verdict['slopes']): PipeBlock[] {
  const { branches } = parts.layout;
  return parts.blocks.flatMap(({ start, end }, block) =>
    pipesOf(parts).map((b) => {
      const shareOf = (source: 'space' | 'time' | 'model', g: number): number =>
        findings.reduce(
          (sum, { indicators }, r) => sum + slopes[r][g] * indicators.signed[source][block * branches.length + b],
          0,
        );
      const goals = parts.goals.names.map((name, g) => [
        name,
        { space: shareOf('space', g), time: shareOf('time', g), model: shareOf('model', g) },
      ]);
      return {
        pipe: branches[b].connection.id,
        start,
        end,
        cells: grid.resolution.cells[b],
        steps: grid.startLevels[block + 1] - grid.startLevels[block],
        model: `M${grid.resolution.models[block][b]}` as ModelName,
        goals: Object.fromEntries(findings.length > 0 ? goals : []),
      };
    }),
  );
}

/** Holds on to the nodes' pressures, but not to the states of the pipes. */
function readersOf(
  parts: Parts,
  grid: Grid,
  pressures: NodePressures,
  probes: readonly History[],
): Pick<NetworkCycle, 'warnings' | 'pressures'> {
  return {
    warnings: () => violationsOf(parts, grid, pressures.values, probes.slice(parts.goals.probes.length)),
    pressures: (id, times) => pressuresAt(parts, grid, pressures, id, times),
  };
}

/** Apart from its callers, so that the closure keeps no trajectory alive. */
const estimatesOf =
  (...given: Parameters<typeof pipeBlocksOf>) =>
  (): PipeBlock[] =>
    pipeBlocksOf(...given);

export function cycleOf(
  parts: Parts,
  trajectory: Trajectory,
  { findings, histories }: Assessment,
  verdict: Verdict,
): NetworkCycle {
  const { grid } = trajectory;
  return {
    status: 'running',
    dofs: grid.unknowns,
    goals: Object.fromEntries(parts.goals.names.map((name, g) => [name, verdict.goals[g]])),
    grid: summaryOf(parts, trajectory),
    ...readersOf(parts, grid, histories.pressures, histories.probes),
    estimates: estimatesOf(parts, grid, findings, verdict.slopes),
  };
}

export function uncheckedCycle(parts: Parts, trajectory: Trajectory): NetworkCycle {
  const { grid } = trajectory;
  const { names, probes, reductions, combine } = parts.goals;
  const defects = new Defects(parts, trajectory);
  const histories = recordHistories(defects, gaugesOf(parts, grid, [...probes, ...regulatorProbes(parts)]), false);
  const values = combine(reductions.map((reduction) => readReduction(reduction, defects, histories.probes).discrete));
  return {
    status: 'unchecked',
    dofs: grid.unknowns,
    goals: Object.fromEntries(
      names.map((name, g) => [name, { value: values[g], error: null, discrete: values[g], estimate: null, parts: {} }]),
    ),
    grid: summaryOf(parts, trajectory),
    ...readersOf(parts, grid, { ...histories.pressures, values: trajectory.nodes }, histories.probes),
    estimates: estimatesOf(parts, grid, [], []),
  };
}
