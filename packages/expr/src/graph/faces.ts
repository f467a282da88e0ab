import { add, multiply, subtract } from './algebra.js';
import { constant, variable, type Scalar } from './scalar.js';
import { rewrite } from './traverse.js';

/** The same expression in the cell across a face. Coordinates are marked too, since data may jump there. */
export function acrossFace(root: Scalar): Scalar {
  return rewrite([root], ({ variable: meaning }) =>
    meaning && ('axes' in meaning || meaning.kind === 'coordinate' || meaning.kind === 'region')
      ? variable({ ...meaning, across: true })
      : undefined,
  )[0];
}

export const jumpOf = (root: Scalar): Scalar => subtract(root, acrossFace(root));
export const averageOf = (root: Scalar): Scalar => multiply(constant(0.5), add(root, acrossFace(root)));
