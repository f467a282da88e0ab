import { differentiate, type Scalar } from '@x/expr';
import { areIdentical, polynomialDegree, ZERO, type Jet } from '@x/expr/internal';
import { memo } from '../memo.js';
import { isRate, isUnknown, jet, jetsOf } from './symbols.js';
import type { Term } from './terms.js';

/** The factor with which a field's jet meets a test function's in the Jacobian. */
export interface Coupling {
  readonly test: Jet;
  readonly trial: Jet;
  readonly coefficient: Scalar;
}

/** The entries of the Jacobian's integrand that are not zero. */
export function couplingsOf(integrand: Scalar): Coupling[] {
  return jetsOf(integrand, 'test').flatMap((test) => {
    const factor = differentiate(integrand, test);
    return jetsOf(factor, 'field')
      .map((trial) => ({ test: test.variable, trial: trial.variable, coefficient: differentiate(factor, trial) }))
      .filter(({ coefficient }) => coefficient !== ZERO);
  });
}

export function degreeInSolution(root: Scalar): number {
  return polynomialDegree(root, (meaning) =>
    'operand' in meaning ? degreeInSolution(meaning.operand) : Number(isUnknown(meaning) || isRate(meaning)),
  );
}

export const isLinear = ({ integrand }: Term): boolean => degreeInSolution(integrand) <= 1;

const symmetries = new WeakMap<Scalar, boolean>();

export function isSymmetric({ integrand }: Term): boolean {
  return memo(symmetries, integrand, () =>
    couplingsOf(integrand).every(({ test, trial, coefficient }) => {
      const factor = differentiate(integrand, jet('test', trial.field, trial.component, trial.axes));
      return areIdentical(coefficient, differentiate(factor, jet('field', test.field, test.component, test.axes)));
    }),
  );
}
