import type { Problem } from '@x/study';
import { readProblemFile } from '@x/study/node';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const read = async (path: string): Promise<Problem> =>
  (await readProblemFile(fileURLToPath(new URL(path, import.meta.url)))).problem;

/** The paper's formula (28). */
const PSI = '1e-10 * overTime(2 * 5000 + 2.5 * (power(C1) + power(C2)))';

/** Set F is the gas of GasLib-11's file, and the default. Set G is that of the simulator Grazer. */
const GASES = {
  F: {},
  G: {
    criticalPressure: '46.4512 bar',
    criticalTemperature: '192.033 K',
    soundSpeed: 'sqrt(101325 * 283.15 / (1.005 * 273.15 * 0.785)) m/s',
  },
} as const;

/** GasLib-11 with the paper's goal in place of the example's energy. */
export async function gasLib11(example: 'gas-day' | 'gas-risk', set: keyof typeof GASES): Promise<Problem> {
  const problem = await read(`../../../examples/${example}.yaml`);
  const { lowest, highest } = problem.goals;
  return { ...problem, gas: GASES[set], goals: { psi: PSI, lowest, highest } };
}

/** One of the study's problem files, with its GasLib files found anywhere below a folder. */
export async function inFolder(name: 'gaslib-40' | 'gaslib-134' | 'gaslib-582', folder: string): Promise<Problem> {
  const problem = await read(`../problems/${name}.yaml`);
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const find = (file: string): string => {
    const path = paths.find((entry) => basename(entry) === file);
    if (path === undefined) throw new Error(`There is no ${file} in ${folder}. It comes from https://gaslib.zib.de.`);
    return join(folder, path);
  };
  return {
    ...problem,
    network: find(problem.network as string),
    ...(problem.nomination !== undefined && { nomination: find(problem.nomination) }),
  };
}

/** With every parameter at zero. */
export function certain({ parameters = {}, ...problem }: Problem): Problem {
  const zeros = Object.fromEntries(Object.keys(parameters).map((name) => [name, 0]));
  return { ...problem, probabilities: undefined, define: { ...problem.define, ...zeros } };
}

/** The stationary state under the controls of an hour, which is where a run from that hour starts. */
export const stateAt = (problem: Problem, hour: number, goals: Record<string, string>): Problem => ({
  ...problem,
  time: { start: `${hour} h`, end: `${hour + 1} h` },
  goals: Object.fromEntries(Object.entries(goals).map(([name, goal]) => [name, `atTime(${goal}, ${3600 * hour})`])),
});
