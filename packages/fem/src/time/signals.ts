import type { Scalar } from '@x/expr';
import { nodesOf, variablesOf } from '@x/expr/internal';
import type { Problem } from '../problem/problem.js';
import { quantity } from '../problem/quantity.js';
import { dependsOnSolution, isRate, jet } from '../problem/symbols.js';
import { narrowBands, type Bands } from './bands.js';
import type { Instant, Semidiscretisation } from './semidiscretisation.js';

/** A field, an integral or a point value, within a narrow band of which the equation or a goal may do something. */
export interface Signal {
  readonly bands: Bands;
  /** Not finite where the signal is undefined, as a quotient may be at the start. */
  valuesAt(space: Semidiscretisation, instant: Instant): Float64Array;
  /** The share of the domain that each value stands for; none if it is prescribed. */
  sharesIn(space: Semidiscretisation): Float64Array;
}

function ofField(field: number, bands: Bands): Signal {
  return {
    bands,
    valuesAt: ({ fieldNumbers }, { state }) => state.filter((_, i) => fieldNumbers[i] === field),
    sharesIn: ({ fieldNumbers, measures, discretisation }) => {
      const all = measures.reduce((sum, measure, i) => (fieldNumbers[i] === field ? sum + measure : sum), 0);
      return measures
        .map((measure, i) => (discretisation.constrained[i] ? 0 : measure / all))
        .filter((_, i) => fieldNumbers[i] === field);
    },
  };
}

function ofNumber(node: Scalar, dimension: number, bands: Bands): Signal {
  const number = quantity('an integral or point value', node, [], dimension);
  return {
    bands,
    valuesAt: ({ discretisation }, { time, state, rate }) => {
      discretisation.moveTo(time, rate);
      const { numbers } = discretisation.evaluate(number, state);
      const [above = NaN, below = 1] = (node.variable ? [node] : node.operands).map((part) => numbers.get(part));
      return Float64Array.of(above / below);
    },
    sharesIn: () => Float64Array.of(1),
  };
}

const isSummed = ({ variable }: Scalar): boolean => variable !== undefined && 'operand' in variable;
/** An integral or point value, or a quotient of two, as a mean is. Rates and reactions are unknown at the start of a step. */
const isNumber = (node: Scalar): boolean =>
  (isSummed(node) || (node.operation === 'divide' && node.operands.every(isSummed))) &&
  dependsOnSolution(node) &&
  !variablesOf([node], true).some(({ variable }) => variable.kind === 'reaction' || isRate(variable));

export function signalsOf(problem: Problem, formulas: readonly Scalar[], dimension: number): Signal[] {
  const fields = problem.fields.flatMap(({ name, components }, field) => {
    const isWatched = components === 1 && problem.time?.differential.includes(name);
    const bands = isWatched && narrowBands(formulas, jet('field', name, 0));
    return bands ? ofField(field, bands) : [];
  });
  const numbers = nodesOf(formulas, true)
    .filter(isNumber)
    .flatMap((node) => {
      const bands = narrowBands(formulas, node);
      return bands ? ofNumber(node, dimension, bands) : [];
    });
  return [...fields, ...numbers];
}
