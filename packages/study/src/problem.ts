import type { UnknownParameter } from '@x/calibration';
import type { Model, ProblemDefinition } from '@x/fem';
import type { InlineNetwork, NetworkDescription } from '@x/networks';
import type { Distribution } from '@x/sparse-grid';
import type { MeshDescription } from './mesh-description.js';
import type { Method } from './method.js';

/** Absolute (`1e-6`) or relative (`'0.1%'`). */
export type Tolerance = number | string;

/** An expression, perhaps with a tolerance of its own. */
export type Goal = string | { readonly of: string; readonly tolerance?: Tolerance };

/** A measured `value` of an expression, or a CSV `file` of them whose columns fill in the expression's x, y and z. */
export interface MeasurementEntry {
  readonly of: string;
  readonly value?: number;
  readonly file?: string;
  /** The standard deviation of the noise. */
  readonly sigma?: number;
}

/** Someone else's simulator, whose outputs are `output[0]`, `output[1]`, …. It has either `umbridge` or `command`. */
export interface Simulator {
  /** The URL of a UM-Bridge server, the name of its model, and what to pass as `config`. */
  readonly umbridge?: string;
  readonly name?: string;
  readonly config?: Readonly<Record<string, unknown>>;
  /** A program and its arguments. */
  readonly command?: readonly string[];
  /** Files or folders that it reads besides its arguments. A change in one retires the checkpoint. */
  readonly files?: readonly string[];
  /** Files among its arguments that it writes to. */
  readonly writes?: readonly string[];
  /** How many samples may run at once. */
  readonly concurrency?: number;
  /** The seconds after which a sample counts as failed. */
  readonly timeout?: number;
}

/** The keys of a gas problem; docs/gas-networks.md explains them. */
export interface GasKeys extends Omit<
  NetworkDescription,
  'network' | 'nomination' | 'drives' | 'define' | 'goals' | 'method'
> {
  /** The path of a GasLib .net file, or the network itself. */
  readonly network?: string | InlineNetwork;
  /** The paths of a .scn and a .cs file. */
  readonly nomination?: string;
  readonly drives?: string;
}

/**
 * The content of a problem file. With a `mesh` it has either `fields` and an `equation`, or a `model`. With neither a mesh
 * nor a `network` it has `parameters`, and its goals are formulas of them and of the outputs of a simulator.
 */
export interface Problem
  extends Partial<Pick<ProblemDefinition, 'fields' | 'define' | 'equation' | 'dirichlet' | 'initial'>>, GasKeys {
  readonly format?: 1;
  readonly title?: string;
  readonly mesh?: MeshDescription;
  readonly model?: Model & Simulator;
  /** All random, or all to be fitted to the `measurements`. */
  readonly parameters?: Readonly<Record<string, Distribution | UnknownParameter>>;
  readonly measurements?: readonly MeasurementEntry[];
  readonly goals: Readonly<Record<string, Goal>>;
  /** Conditions on the goals, the parameters and the outputs. */
  readonly probabilities?: Readonly<Record<string, Goal>>;
  /** Default `'0.1%'`. */
  readonly tolerance?: Tolerance;
  readonly limits?: {
    readonly dofs?: number;
    readonly samples?: number;
    readonly seconds?: number;
    readonly memory?: number;
  };
  readonly method?: Method;
}

export type MeshProblem = Problem & { readonly mesh: MeshDescription };
export type NetworkProblem = Problem & { readonly network: NonNullable<Problem['network']> };
export type UncertainProblem = Omit<Problem, 'parameters'> & {
  readonly parameters: Readonly<Record<string, Distribution>>;
};
export type CalibrationProblem = Omit<MeshProblem, 'parameters'> & {
  readonly parameters: Readonly<Record<string, UnknownParameter>>;
  readonly measurements: readonly MeasurementEntry[];
};

export const hasMesh = (problem: Problem): problem is MeshProblem => problem.mesh !== undefined;
export const hasNetwork = (problem: Problem): problem is NetworkProblem => problem.network !== undefined;
/** Whether Goalpost solves an equation for the goals. */
export const hasSolver = (problem: Problem): boolean => hasMesh(problem) || hasNetwork(problem);
/** The mesh, GasLib and CSV files that it names. */
export const dataFilesOf = ({ mesh, network, nomination, drives, measurements = [] }: Problem): string[] =>
  [mesh?.file, network, nomination, drives, ...measurements.map(({ file }) => file)].filter(
    (name) => typeof name === 'string',
  );
export const isUncertain = (problem: Problem): problem is UncertainProblem =>
  problem.parameters !== undefined && !problem.measurements;
export const isCalibration = (problem: Problem): problem is CalibrationProblem => problem.measurements !== undefined;
export const hasSimulator = ({ model }: Problem): boolean =>
  model?.command !== undefined || model?.umbridge !== undefined;
export const expressionOf = (goal: Goal): string => (typeof goal === 'string' ? goal : goal.of);
export const goalExpressions = ({ goals }: Problem): Record<string, string> =>
  Object.fromEntries(Object.entries(goals).map(([name, goal]) => [name, expressionOf(goal)]));
