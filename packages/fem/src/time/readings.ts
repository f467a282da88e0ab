import { addVector } from '../assembly/integrate.js';
import type { Discretisation } from '../discrete/discretisation.js';
import { sensitivities } from '../discrete/quantities.js';
import { memo } from '../memo.js';
import type { Quantity } from '../problem/quantity.js';
import { degreeInSolution } from '../problem/structure.js';
import { dependsOnTime } from '../problem/symbols.js';
import { dot } from '../vectors.js';
import { exchange } from './operators.js';
import { hasRates, withRolesExchanged } from './rates.js';

/** The quantity of a reduction at one instant, with its derivatives. */
export interface Reading {
  readonly value: number;
  readonly byState: Float64Array;
  readonly byRate: Float64Array | undefined;
}

const constancy = new WeakMap<Quantity, boolean>();

/** Whether the derivatives are the same at every instant. */
function isFixed(quantity: Quantity): boolean {
  return memo(constancy, quantity, () => {
    const integrands = quantity.functionals.flatMap(({ terms }) => terms.map((term) => term.integrand));
    return [quantity.expression, ...integrands].every((root) => degreeInSolution(root) <= 1 && !dependsOnTime(root));
  });
}

/** Reads reductions at the instant that the discretisation has been moved to. */
export class Readings {
  /** With the value at zero. */
  private readonly fixed = new Map<number, Reading>();

  constructor(private readonly discretisation: Discretisation) {}

  value(reduction: number, state: Float64Array, rate: Float64Array): number {
    const { discretisation } = this;
    const name = String(reduction);
    return isFixed(discretisation.goalQuantity(name))
      ? this.linearised(reduction, state, rate).value
      : discretisation.goal(name, state);
  }

  linearised(reduction: number, state: Float64Array, rate: Float64Array): Reading {
    const name = String(reduction);
    if (!isFixed(this.discretisation.goalQuantity(name))) return this.assemble(name, state);
    const linearPart = ({ byState, byRate }: Reading): number => dot(byState, state) + (byRate ? dot(byRate, rate) : 0);
    const known = memo(this.fixed, reduction, () => {
      const reading = this.assemble(name, state);
      return { ...reading, value: reading.value - linearPart(reading) };
    });
    return { ...known, value: known.value + linearPart(known) };
  }

  private assemble(name: string, state: Float64Array): Reading {
    const { discretisation } = this;
    const quantity = discretisation.goalQuantity(name);
    const { value, gradient } = discretisation.linearisedGoal(name, state);
    const rated = quantity.functionals.flatMap(({ node, terms }) =>
      terms.flatMap((term) => (hasRates(term.integrand) ? { node, term } : [])),
    );
    if (rated.length === 0) return { value, byState: gradient, byRate: undefined };
    const context = discretisation.evaluate(quantity, state);
    const weights = sensitivities(quantity, context);
    const byRate = new Float64Array(state.length);
    for (const { node, term } of rated)
      addVector(withRolesExchanged(term), exchange(context), 'field', weights.get(node) ?? 0, byRate);
    return { value, byState: gradient, byRate };
  }
}
