import { countDofs } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { refineUniformly } from '@x/mesh/internal';
import { IndexSet, type Distribution, type Surrogate } from '@x/sparse-grid';
import { joinSurrogates } from '@x/sparse-grid/internal';
import { goalOf, type RandomProblem } from '../random-problem.js';
import { expandOn, type Box, type Setting } from './box.js';

/** The choices of `adaptBySplit`. */
export interface SplitOptions {
  /** By default the first. */
  readonly goal?: string;
  /** What a cycle refines. By default the part with the larger error (Algorithm 1). */
  readonly refine?: 'larger' | 'mesh' | 'parameters' | 'both';
  /**
   * How the parameters are refined: one `degree` more (the default), the `anisotropic` degrees that the error calls for
   * (Algorithm 3), or by halving the `worst-boxes` (Algorithm 2) or `all-boxes`.
   */
  readonly parameters?: 'degree' | 'anisotropic' | 'worst-boxes' | 'all-boxes';
  /** At first. By default 1, and 0 with anisotropic degrees. */
  readonly degree?: number;
}

/** What `adaptBySplit` found on one mesh and one set of boxes and degrees. */
export interface SplitCycle {
  readonly mesh: Mesh;
  /** The highest in each parameter. */
  readonly degrees: readonly number[];
  readonly boxes: number;
  readonly solves: number;
  /** The mesh's unknowns times the terms of all boxes. */
  readonly dofs: number;
  /** The expectation of the goal of the surrogate; and that and the standard deviation with the estimated error added. */
  readonly discrete: number;
  readonly value: number;
  readonly deviation: number;
  /** The mesh's share of what was added. */
  readonly spacePart: number;
  /** Root mean squares of the estimated error of the surrogate's goal. They are no error bars. */
  readonly norms: { readonly total: number; readonly physical: number; readonly stochastic: number };
  /** Of the goal of the solution's surrogate, of its estimated error, and of their sum. */
  readonly surrogate: Surrogate;
}

/** A box is halved if its error is at least this share of the largest. */
const WORST = 0.75;

function rangeOf(input: Distribution): readonly number[] {
  if (!('uniform' in input)) throw new RangeError('Only the ranges of uniform parameters can be halved');
  return input.uniform;
}

const halves = (inputs: readonly Distribution[]): Distribution[][] =>
  inputs.map(rangeOf).reduce<Distribution[][]>(
    (boxes, [low, high]) =>
      boxes.flatMap((box) => [
        [...box, { uniform: [low, (low + high) / 2] }],
        [...box, { uniform: [(low + high) / 2, high] }],
      ]),
    [[]],
  );

function raisedDegrees(degrees: readonly number[], { surrogate }: Box): number[] {
  const beyond = surrogate.terms(1).filter((term) => term.degrees.some((degree, k) => degree > degrees[k]));
  const worst = beyond.reduce((best, term) => (Math.abs(term.coefficient) > Math.abs(best.coefficient) ? term : best));
  return degrees.map((degree, k) => Math.max(degree, worst.degrees[k]));
}

function describe(
  { problem, mesh, degrees: set }: Setting,
  degrees: readonly number[],
  boxes: readonly Box[],
): SplitCycle {
  const mean = (read: (box: Box) => number): number => boxes.reduce((sum, box) => sum + box.probability * read(box), 0);
  const norm = (part: keyof Box['squares']): number => Math.sqrt(mean(({ squares }) => squares[part]));
  const joined = joinSurrogates(
    problem.inputs,
    boxes.map(({ surrogate }) => surrogate),
  );
  return {
    mesh,
    degrees,
    boxes: boxes.length,
    solves: boxes.reduce((sum, { solves }) => sum + solves, 0),
    dofs: boxes.length * set.size * countDofs(problem.centre, mesh),
    discrete: joined.mean[0],
    value: joined.mean[2],
    deviation: Math.sqrt(joined.variance[2]),
    spacePart: mean(({ physicalMean }) => physicalMean),
    norms: { total: norm('total'), physical: norm('physical'), stochastic: norm('stochastic') },
    surrogate: joined,
  };
}

/**
 * The algorithms of Bryant, Prudhomme and Wildey: chaos surrogates of solution and adjoint, whose error in the goal is split
 * between the mesh and the parameters. It goes on for as long as the caller takes cycles.
 */
export function* adaptBySplit(problem: RandomProblem, options: SplitOptions = {}): Generator<SplitCycle, never> {
  const { refine: choice = 'larger', parameters: way = 'degree' } = options;
  const { inputs } = problem;
  const goal = goalOf(problem, options.goal);
  const settingOf = (mesh: Mesh, degrees: readonly number[]): Setting => ({
    problem,
    goal,
    mesh,
    ...(way === 'anisotropic'
      ? { degrees: IndexSet.below([degrees]), errorDegrees: IndexSet.below([degrees.map((degree) => degree + 1)]) }
      : {
          degrees: IndexSet.totalDegree(inputs.length, degrees[0]),
          errorDegrees: IndexSet.totalDegree(inputs.length, 2 * degrees[0] || 1),
        }),
  });
  let degrees = inputs.map(() => options.degree ?? (way === 'anisotropic' ? 0 : 1));
  let setting = settingOf(problem.mesh, degrees);
  let boxes = [expandOn(setting, inputs, 1)];
  for (;;) {
    const cycle = describe(setting, degrees, boxes);
    yield cycle;
    const part = choice === 'larger' ? (cycle.norms.physical > cycle.norms.stochastic ? 'mesh' : 'parameters') : choice;
    const { mesh } = setting;
    const refinesParameters = part !== 'mesh';
    if (refinesParameters && way === 'degree') degrees = degrees.map((degree) => degree + 1);
    if (refinesParameters && way === 'anisotropic') degrees = raisedDegrees(degrees, boxes[0]);
    const splits = refinesParameters && way.endsWith('boxes');
    setting = settingOf(part === 'parameters' ? mesh : refineUniformly(mesh).mesh, degrees);
    const errors = boxes.map(({ probability, squares }) => Math.sqrt(probability * squares.stochastic));
    const threshold = way === 'all-boxes' ? 0 : WORST * errors.reduce((most, error) => Math.max(most, error));
    boxes = boxes.flatMap((box, k) => {
      if (splits && errors[k] >= threshold)
        return halves(box.inputs).map((half) => expandOn(setting, half, box.probability / 2 ** inputs.length));
      return splits && part === 'parameters' ? box : expandOn(setting, box.inputs, box.probability);
    });
  }
}
