import type { NetworkCycle, NetworkProblem } from '@x/networks';
import { historyTimes } from './tables.js';

/** A network and the pressures of all its nodes, as plain data. */
export interface NetworkState extends Pick<NetworkProblem, 'network' | 'watched'> {
  /** In seconds. */
  readonly times: readonly number[];
  /** In bar, in the order of the nodes. The errors are estimates. */
  readonly pressures: readonly { readonly values: readonly number[]; readonly errors: readonly number[] }[];
}

export function stateOf(problem: NetworkProblem, cycle: NetworkCycle): NetworkState {
  const { network, watched } = problem;
  const times = historyTimes(problem);
  return { network, watched, times, pressures: network.nodes.map(({ id }) => cycle.pressures(id, times)) };
}
