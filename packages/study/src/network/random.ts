import type { Estimate, Tolerance } from '@x/sparse-grid';
import type { FileOptions } from '../input/files.js';
import type { NetworkProblem, UncertainProblem } from '../problem.js';
import type { GoalResult, PressureHistory } from '../result.js';
import type { Riders, Setup } from '../uncertain/setup.js';
import { asSolveError, defineAtCentre, loadNetwork } from './prepare.js';
import { lastCycle, PHYSICAL_PARTS } from './samples.js';
import { scout } from './scouts.js';
import { stateOf, type NetworkState } from './state.js';
import { historyTimes } from './tables.js';

/** Whole powers of two let runs with other tolerances share their samples. */
const nearestPower = (size: number): number => 2 ** Math.round(Math.log2(size));

/** Reads what `networkModel` gives beyond the goals. */
function ridersOf(goalCount: number, nodes: readonly string[], times: readonly number[]): Riders {
  const partCount = PHYSICAL_PARTS.length * goalCount;
  const count = partCount + nodes.length * times.length;
  const historyStart = ({ outputs }: Estimate): number => outputs.length - count + partCount;
  return {
    outputs: Array.from({ length: count }, (_, k) => goalCount + k),
    partsOf: ({ outputs }, g): GoalResult['parts'] =>
      Object.fromEntries(
        PHYSICAL_PARTS.map((source, k) => [
          source,
          outputs[outputs.length - count + PHYSICAL_PARTS.length * g + k].mean,
        ]),
      ),
    historiesOf(estimate) {
      if (nodes.length === 0) return undefined;
      const first = historyStart(estimate);
      const pressures = nodes.map((node, k): [string, PressureHistory] => {
        const own = estimate.outputs.slice(first + k * times.length, first + (k + 1) * times.length);
        return [
          node,
          {
            mean: own.map(({ mean }) => mean),
            error: own.map(({ error }) => error),
            sd: own.map(({ variance }) => Math.sqrt(variance)),
          },
        ];
      });
      const columns = Array.from({ length: count - partCount }, (_, k) => first + k);
      return { times, pressures: Object.fromEntries(pressures), surrogate: () => estimate.surrogate.select(columns) };
    },
  };
}

/** Checks the problem at the centre of its parameters, and finds how accurately a sample must give each goal. */
export async function setUpNetwork(
  problem: NetworkProblem & UncertainProblem,
  tolerances: readonly Tolerance[],
  files: FileOptions,
): Promise<Setup> {
  const data = await loadNetwork(problem, files);
  const centre = defineAtCentre(problem, data);
  const { goalNames } = centre;
  const byGoal = (values: readonly number[]): Record<string, number> =>
    Object.fromEntries(goalNames.map((name, g) => [name, values[g]]));
  let violations: string[];
  let state: NetworkState;
  let allowed: number[];
  let zeros: number[];
  try {
    ({ allowed, zeros } = scout(problem, data, centre, tolerances));
    const { cycle } = lastCycle(centre, { tolerances: byGoal(allowed), limits: problem.limits });
    [violations, state] = [cycle.warnings(), stateOf(centre, cycle)];
  } catch (error) {
    throw asSolveError(error);
  }
  const scales = { ...byGoal(allowed.map((error) => nearestPower(error / allowed[0]))), ...problem.method?.scales };
  return {
    problem: { ...problem, method: { ...problem.method, scales } },
    warnings: [
      ...centre.warnings,
      ...violations.map((text) => `${text.slice(0, -1)}, with the parameters at their centres.`),
    ],
    zeros: new Map(zeros.map((g) => [g, allowed[g]])),
    ladder: { start: nearestPower(allowed[0] / scales[goalNames[0]] / 4), reduction: 0.5 },
    riders: {
      ...ridersOf(goalNames.length, centre.end > centre.start ? centre.watched : [], historyTimes(centre)),
      readersOf: () => ({ network: () => state }),
    },
  };
}
