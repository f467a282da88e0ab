import { createScope, InputError } from '@x/expr';
import { variablesOf } from '@x/expr/internal';
import type { Mesh } from '@x/mesh';
import { checkReferences } from '../fit/references.js';
import type { ProblemDefinition } from '../problem/definition.js';
import { defineProblem, type Problem } from '../problem/problem.js';
import { jet } from '../problem/symbols.js';
import { asInStep } from '../time/rates.js';
import { range } from '../vectors.js';
import { checkCoefficient } from './coefficients.js';
import type { Model, ModelDefinition } from './description.js';
import { stateDiffusion } from './diffusion.js';
import { stateElasticity } from './elasticity.js';
import { stateNavierStokes } from './navier-stokes.js';
import { Origins } from './origins.js';
import { placeConditions, type PlacedCondition } from './placement.js';
import { quoted, sumOf, Vocabulary, type Statement } from './statement.js';

/** A model as a weak form. What overlapping parts and rollers mean depends on the mesh, so that comes last. */
export interface Expansion extends Pick<ProblemDefinition, 'fields' | 'define'> {
  /**
   * The problem to solve, its text, and the mesh for it. `meshOf` returns a mesh that has passed through `fitMesh`; the
   * draft that it gets has the problem's data and places, but is not to be solved.
   */
  onMesh(meshOf: (draft: Problem) => Mesh): { definition: ProblemDefinition; problem: Problem; mesh: Mesh };
}

const MODEL_ADVICE = 'Give one of "diffusion", "elasticity" and "navierStokes".';

function state({ diffusion, elasticity, navierStokes }: Model, words: Vocabulary): Statement {
  if (diffusion) return stateDiffusion(diffusion, words);
  if (elasticity) return stateElasticity(elasticity, words);
  if (navierStokes) return stateNavierStokes(navierStokes, words);
  throw new InputError('No model is named', { path: ['model'], onKey: true }, MODEL_ADVICE);
}

function checkNames({ fields }: Statement, words: Vocabulary, usersNames: readonly string[]): void {
  const tests = Object.values(fields).map(({ test }) => test);
  const meaningOf = (name: string): string | undefined => {
    if (Object.hasOwn(fields, name)) return 'an unknown of the model';
    if (words.offered.has(name)) return 'defined by the model';
    return tests.includes(name) || Object.hasOwn(words.define, name) ? 'used inside the model' : undefined;
  };
  for (const name of usersNames) {
    const meaning = meaningOf(name);
    if (!meaning) continue;
    const location = { path: ['define', name], onKey: true };
    throw new InputError(`The name "${name}" is already ${meaning}`, location, 'Choose another name.');
  }
  for (const [name, { key }] of words.offered) {
    if (key && ['n', 'I'].includes(name))
      words.rejectKey(key, `The name "${name}" is built in`, 'Choose another name.');
  }
}

/** A solve would find this too, but could only speak of Dirichlet data. */
function checkLevel({ fields: [{ components }], terms, dirichlet }: Problem, advice: string, words: Vocabulary): void {
  const used = variablesOf(
    terms.map((term) => asInStep(term).integrand),
    true,
  );
  for (const component of range(components)) {
    const value = jet('field', 'u', component);
    if (dirichlet.some((given) => given.component === component) || used.some((node) => node === value)) continue;
    const written = components > 1 ? `u[${component}]` : 'u';
    words.rejectKey(['conditions'], `Nothing holds ${written}, so it is fixed only up to a constant`, advice);
  }
}

/** Writes a model out in the expression language. Faults are `InputError`s whose paths lead into `given`. */
export function expandModel(given: ModelDefinition): Expansion {
  const { model, define: usersDefine = {}, ...rest } = given;
  const { dimension = 2 } = given;
  const [kind, second] = Object.entries(model).flatMap(([key, value]) => (value ? key : []));
  if (second)
    throw new InputError('There is more than one model', { path: ['model', second], onKey: true }, MODEL_ADVICE);
  const words = new Vocabulary(dimension, ['model', kind], Object.keys(usersDefine));
  const statement = state(model, words);
  checkNames(statement, words, Object.keys(usersDefine));
  const { fields } = statement;
  const define = { ...usersDefine, ...words.define };

  new Origins(words, []).translating(() => {
    const standIns = Object.fromEntries(Array.from(words.offered, ([name, { standIn }]) => [name, standIn]));
    const scope = createScope({
      dimension,
      fields,
      define: { ...usersDefine, ...standIns },
      timeDependent: given.time !== undefined,
    });
    for (const coefficient of words.coefficients.values()) checkCoefficient(coefficient, scope, dimension);
  });

  const definitionWith = (conditions: readonly PlacedCondition[]): ProblemDefinition => ({
    ...rest,
    fields,
    define,
    equation: [
      `integral(${sumOf([given.time && statement.storage, statement.integrand])}) = 0`,
      ...conditions.flatMap(({ where, integrand }) =>
        integrand ? `integral(${integrand(quoted(where))}, ${quoted(where)}) = 0` : [],
      ),
    ],
    dirichlet: Object.fromEntries(
      conditions.flatMap(({ where, prescribed }) => (prescribed ? [[where, { u: prescribed.value }]] : [])),
    ),
    stabilisation: rest.stabilisation ?? statement.stabilisation,
  });

  return {
    fields,
    define,
    onMesh(meshOf) {
      const drafted = statement.conditions.map(({ slides, ...condition }) => ({
        ...condition,
        where: condition.place,
        ...(slides && { prescribed: { value: 0, path: ['conditions', condition.place] } }),
      }));
      const first = new Origins(words, drafted).translating(() =>
        meshOf(defineProblem({ ...definitionWith(drafted), stabilisation: 'none' })),
      );
      const { conditions, mesh } = placeConditions(statement, first, words);
      const origins = new Origins(words, conditions);
      return origins.translating(() => {
        const definition = definitionWith(conditions);
        const problem = defineProblem(definition);
        checkReferences(problem, mesh);
        checkLevel(problem, statement.levelAdvice, words);
        return { definition, problem: { ...problem, scope: origins.traced(problem.scope) }, mesh };
      });
    },
  };
}
