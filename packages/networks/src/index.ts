export { InputError } from '@x/expr';
export type { SimulateOptions, Tolerance } from './adapt/options.js';
export { simulate } from './adapt/simulate.js';
export { GasLibError, NetworkError } from './errors.js';
export { readDrives } from './gaslib/cs.js';
export { readNetwork } from './gaslib/net.js';
export { readNomination } from './gaslib/scn.js';
export type {
  GasDescription,
  InlineConnection,
  InlineNetwork,
  ModelName,
  NetworkDescription,
  NetworkMethod,
  Quantity,
  Schedule,
  ValveState,
} from './input/description.js';
export type { Bounds, Connection, Drives, GasConstants, Network, NetworkNode, Nomination } from './input/network.js';
export { defineNetworkProblem, type NetworkProblem } from './input/problem.js';
export type { GridSummary, NetworkCycle, NetworkGoal, PipeBlock } from './report/result.js';
