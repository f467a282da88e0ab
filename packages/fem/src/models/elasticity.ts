import { NOT_NEGATIVE, POSITIVE, SCALAR, VECTOR, type Range } from './coefficients.js';
import type { ElasticityCondition, ElasticityModel } from './description.js';
import { sumOf, TEST, type PlaceCondition, type Statement, type Vocabulary } from './statement.js';

const MATERIAL_ADVICE = 'Give "young" and "poisson", or "lambda" and "mu".';
const COMPRESSIBLE: Range = { words: 'above -1 and below 0.5', holds: (value) => value > -1 && value < 0.5 };
/** A thin plate can keep its volume by growing thinner. */
const IN_PLANE_STRESS: Range = { words: 'above -1 and at most 0.5', holds: (value) => value > -1 && value <= 0.5 };

function checkPlane({ plane }: ElasticityModel, words: Vocabulary): void {
  if (words.dimension === 1) {
    words.rejectKey(
      [],
      'Elasticity needs a 2D or 3D mesh',
      'For a bar, use "diffusion" with its stiffness as the diffusivity.',
    );
  }
  if (words.dimension === 2 && plane === undefined) {
    const suggestion = 'Add "plane: stress" for a thin plate, or "plane: strain" for a long body.';
    words.rejectKey([], 'Elasticity in 2D is either plane stress or plane strain', suggestion);
  }
  if (words.dimension === 3 && plane !== undefined)
    words.rejectKey(['plane'], 'The mesh is 3D, not plane', 'Remove "plane".');
}

/** Lamé's constants; in plane stress, λ is the one that acts within the plane. */
function lameConstants(model: ElasticityModel, words: Vocabulary): { lambda: string; mu: string } {
  const { young, poisson, lambda, mu, plane } = model;
  const surplus = (['lambda', 'mu'] as const).find((key) => model[key] !== undefined);
  if (surplus && (young ?? poisson) !== undefined)
    words.rejectKey([surplus], 'The material is given twice', MATERIAL_ADVICE);
  if (lambda !== undefined && mu !== undefined) {
    const first = words.coefficient(lambda, ['lambda'], SCALAR);
    const shear = words.coefficient(mu, ['mu'], { ...SCALAR, range: POSITIVE });
    const inPlane = `2 * ${first} * ${shear} / (${first} + 2 * ${shear})`;
    return { lambda: plane === 'stress' ? words.derived('plane_lambda', inPlane) : first, mu: shear };
  }
  if (young === undefined || poisson === undefined)
    return words.rejectKey([], 'The material is incomplete', MATERIAL_ADVICE);
  const modulus = words.coefficient(young, ['young'], { ...SCALAR, range: POSITIVE });
  const ratio = words.coefficient(poisson, ['poisson'], {
    ...SCALAR,
    range: plane === 'stress' ? IN_PLANE_STRESS : COMPRESSIBLE,
  });
  const denominator = plane === 'stress' ? `1 - ${ratio}^2` : `(1 + ${ratio}) * (1 - 2 * ${ratio})`;
  return {
    lambda: words.derived('lambda', `${modulus} * ${ratio} / (${denominator})`),
    mu: words.derived('mu', `${modulus} / (2 * (1 + ${ratio}))`),
  };
}

/** From the deviator, whose squares cannot round to below zero. `across` is the stress normal to a plane mesh. */
function vonMises(words: Vocabulary, across: string | undefined): string {
  const mean = words.derived('mean_stress', `(${sumOf(['tr(stress)', across])}) / 3`);
  const squares = [`norm(stress - ${mean} * ${words.identity})^2`, across && `(${across} - ${mean})^2`];
  return `sqrt(1.5 * (${sumOf(squares)}))`;
}

function conditionOn(place: string, condition: ElasticityCondition, words: Vocabulary): PlaceCondition {
  const key = ['conditions', place];
  if (condition === 'fixed') return { place, prescribed: { value: 0, path: key } };
  if (typeof condition === 'string') return { place, slides: condition !== 'free' };
  const { displacement } = condition;
  const spring = words.optional(condition.spring, [...key, 'spring'], {
    shape: 'scalar or matrix',
    range: NOT_NEGATIVE,
  });
  const pressure = words.optional(condition.pressure, [...key, 'pressure'], SCALAR);
  const traction = words.optional(condition.traction, [...key, 'traction'], VECTOR);
  const force = words.optional(condition.force, [...key, 'force'], VECTOR);
  const pressing = pressure && `${pressure} * ${words.normal(place)}`;
  const resistance = (where: string): string =>
    sumOf([
      spring && `${spring} * u`,
      pressing,
      traction && `-${traction}`,
      force && `-${force} / integral(1, ${where})`,
    ]);
  return {
    place,
    prescribed: displacement === undefined ? undefined : { value: displacement, path: [...key, 'displacement'] },
    integrand: (spring ?? pressure ?? traction ?? force) ? (where) => `dot(${resistance(where)}, ${TEST})` : undefined,
  };
}

export function stateElasticity(model: ElasticityModel, words: Vocabulary): Statement {
  const { degree, initial, plane, conditions = {} } = model;
  checkPlane(model, words);
  const { lambda, mu } = lameConstants(model, words);
  const bodyForce = words.optional(model.bodyForce, ['bodyForce'], VECTOR);
  words.offer('strain', 'sym(grad(u))');
  words.offer('stress', `2 * ${mu} * strain + ${lambda} * div(u) * ${words.identity}`, 'strain');
  words.offer('vonMises', vonMises(words, plane && (plane === 'strain' ? `${lambda} * div(u)` : '0')), 'div(u)');
  return {
    fields: { u: { test: TEST, components: words.dimension, degree, initial } },
    integrand: sumOf([`inner(stress, grad(${TEST}))`, bodyForce && `-dot(${bodyForce}, ${TEST})`]),
    conditions: Object.entries(conditions).map(([place, condition]) => conditionOn(place, condition, words)),
    levelAdvice: 'Hold the body in that direction, with "fixed", "roller", a "displacement" or a "spring".',
  };
}
