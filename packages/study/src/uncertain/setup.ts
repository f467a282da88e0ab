import type { Runner } from '@x/runner';
import type { Estimate, LevelOptions, RunOptions, Surrogate, Tolerance } from '@x/sparse-grid';
import type { FileOptions } from '../input/files.js';
import type { Progress } from '../options.js';
import { hasMesh, hasNetwork, type UncertainProblem } from '../problem.js';
import type { GoalResult, Histories } from '../result.js';
import { centreReaders, type CentreReaders } from './centre-fields.js';
import { prepareCentre } from './centre.js';
import type { Aims } from './collocation.js';
import { partRiders } from './mesh-samples.js';
import { zeroGoals } from './zero-goals.js';

/** Outputs of the model that ride along as the last ones of an estimate, and steer nothing. */
export interface Riders {
  /** Their numbers among the model's outputs. */
  readonly outputs: readonly number[];
  partsOf(estimate: Estimate, goal: number): GoalResult['parts'];
  /** What the model must be told, to give them. */
  readonly setting?: string;
  /** The size of the mesh, if all samples share one. */
  meshOf?(estimate: Estimate): { readonly cells: number; readonly dofs: number };
  readersOf?(estimate: Estimate): Pick<Progress, 'mesh' | 'network'>;
  historiesOf?(estimate: Estimate): (Histories & { readonly surrogate: () => Surrogate }) | undefined;
}

/** What a kind of model adds to a run with random parameters. */
export interface Setup {
  /** As the samples get it. */
  readonly problem: UncertainProblem;
  readonly warnings: readonly string[];
  /** By number, the goals that may be zero, with the absolute tolerance that stands in for their relative one. */
  readonly zeros?: ReadonlyMap<number, number>;
  readonly ladder?: Pick<LevelOptions, 'start' | 'reduction'>;
  readonly riders?: Riders;
  readonly atCentre?: CentreReaders;
  /** In place of the methods for any model. `extra` are the goals that conditions use. */
  collocate?(runner: Runner, extra: readonly number[], aims: Aims, run: RunOptions): Promise<Estimate>;
}

/** The ratio of the levels' tolerances. An adaptive mesh gains digits so cheaply that closer levels would be the same. */
const MESH_LEVELS = 1 / 16;

/** Throws for bad input before any sample is taken. */
export async function setUp(
  problem: UncertainProblem,
  tolerances: readonly Tolerance[],
  files: FileOptions,
): Promise<Setup> {
  if (hasNetwork(problem)) return (await import('../network/random.js')).setUpNetwork(problem, tolerances, files);
  if (!hasMesh(problem)) return { problem, warnings: [] };
  const { centre, others } = await prepareCentre(problem, files);
  const shared = (await import('./shared-mesh.js')).setUpSharedMesh(problem, centre, others);
  const ladder = (problem.method?.levels ?? 1) > 1 ? { reduction: MESH_LEVELS } : undefined;
  const atCentre = await centreReaders(problem, centre, tolerances);
  const zeros = shared ? undefined : await zeroGoals(problem, others, tolerances);
  return { problem, warnings: centre.warnings, zeros, ladder, atCentre, riders: partRiders(problem), ...shared };
}
