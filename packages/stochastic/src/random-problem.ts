import { defineProblem, type Problem, type ProblemDefinition } from '@x/fem';
import { defineFamily, diffusionGuard, type Family } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import type { Distribution } from '@x/sparse-grid';
import { centreOf } from '@x/sparse-grid/internal';

/** A stationary problem whose data hold random parameters, with its first mesh. */
export interface RandomProblem {
  readonly names: readonly string[];
  readonly inputs: readonly Distribution[];
  readonly mesh: Mesh;
  /** With the parameters at their centres. */
  readonly centre: Problem;
  /** Whether a jump or a kink in the data moves with the parameters. One mesh then suits them badly. */
  readonly hasMovingEdges: boolean;
  /** @internal */
  readonly family: Family;
  /** @internal Throws a `SolveError` if a coefficient has turned negative. */
  at(values: readonly number[]): Problem;
  /** @internal With the numbers written out, which is slow but shows the shape of the data. */
  writtenOut(values: readonly number[]): Problem;
}

/** `meshOf` gets the problem at the centre of the parameters, and returns a mesh that has passed through `fitMesh`. */
export function defineRandomProblem(
  definition: ProblemDefinition,
  parameters: Readonly<Record<string, Distribution>>,
  meshOf: (centre: Problem) => Mesh,
): RandomProblem {
  const [names, inputs] = [Object.keys(parameters), Object.values(parameters)];
  const family = defineFamily(definition, names);
  const writtenOut = (values: readonly number[]): Problem =>
    defineProblem({
      ...definition,
      define: { ...definition.define, ...Object.fromEntries(names.map((name, k) => [name, values[k]])) },
    });
  const mesh = meshOf(writtenOut(inputs.map(centreOf)));
  const centre = family.at(inputs.map(centreOf));
  const guard = diffusionGuard(centre, mesh);
  const at = (values: readonly number[]): Problem => {
    const problem = family.at(values);
    guard(problem, mesh);
    return problem;
  };
  return { names, inputs, mesh, centre, hasMovingEdges: family.hasMovingEdges, family, at, writtenOut };
}

export function goalOf({ centre: { goalNames } }: RandomProblem, goal = goalNames[0]): string {
  if (!goalNames.includes(goal)) throw new RangeError(`The problem has no goal "${goal}"`);
  return goal;
}
