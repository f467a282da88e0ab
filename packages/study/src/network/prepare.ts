import { InputError } from '@x/expr';
import { SolveError } from '@x/fem';
import {
  defineNetworkProblem,
  GasLibError,
  NetworkError,
  readDrives,
  readNetwork,
  readNomination,
  type NetworkDescription,
  type NetworkProblem as Defined,
} from '@x/networks';
import { ProblemError } from '../errors.js';
import { decodeText } from '../input/decode.js';
import { readNamedFile, type FileOptions } from '../input/files.js';
import { asProblemError } from '../input/lower-errors.js';
import { goalExpressions, type NetworkProblem } from '../problem.js';
import { networkCalls, withCallsAsGoals } from '../uncertain/condition-calls.js';
import { atCentre } from '../uncertain/fixed-problem.js';

export type NetworkData = Pick<NetworkDescription, 'network' | 'nomination' | 'drives'>;

/** Reads the GasLib files that a problem names. */
export async function loadNetwork(
  { network, nomination, drives }: NetworkProblem,
  options: FileOptions,
): Promise<NetworkData> {
  const load = async <Content>(key: string, name: string, read: (text: string) => Content): Promise<Content> => {
    const { path, bytes } = await readNamedFile(name, [key], options);
    try {
      return read(decodeText(bytes));
    } catch (error) {
      if (!(error instanceof GasLibError)) throw error;
      throw new ProblemError(error.message, { file: path, line: error.line, column: 1 }, error.suggestion);
    }
  };
  return {
    network: typeof network === 'string' ? await load('network', network, readNetwork) : network,
    nomination: nomination === undefined ? undefined : await load('nomination', nomination, readNomination),
    drives: drives === undefined ? undefined : await load('drives', drives, readDrives),
  };
}

/** Of a problem whose parameters have been given values. */
export function defineNetwork(problem: NetworkProblem, data: NetworkData): Defined {
  const goals = goalExpressions(problem);
  try {
    // The combination of keys has been checked, which rules out regions and the methods of finite elements.
    return defineNetworkProblem({ ...problem, ...data, goals } as NetworkDescription);
  } catch (error) {
    throw asProblemError(error, problem);
  }
}

/** With the parameters at their centres. A fault in a goal that stands for a call in a condition is shown in the condition. */
export function defineAtCentre(problem: NetworkProblem, data: NetworkData): Defined {
  try {
    return defineNetwork(atCentre(withCallsAsGoals(problem)), data);
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    const { path: [section, name] = [], start = 0, end } = error.place;
    const call = section === 'goals' ? networkCalls(problem).find(({ text }) => text === name) : undefined;
    if (!call) throw error;
    const place = {
      path: ['probabilities', call.event],
      start: call.start + start,
      end: call.start + (end ?? call.text.length),
    };
    throw asProblemError(new InputError(error.message, place, error.suggestion), problem);
  }
}

export const asSolveError = (error: unknown): unknown =>
  error instanceof NetworkError ? new SolveError(error.kind, error.message, error.suggestion) : error;
