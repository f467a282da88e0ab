import type { Scalar } from '@x/expr';
import { apply, constant, multiply } from '@x/expr/internal';
import { memo } from '../memo.js';
import { degreeInSolution } from '../problem/structure.js';
import { isUnknown } from '../problem/symbols.js';
import { frozen } from './leaves.js';

const isWholePower = ({ operation, operands }: Scalar): boolean =>
  operation === 'pow' && Number.isInteger(operands[1].value) && (operands[1].value ?? 0) > 0;

/**
 * Kačanov's linearisation: the same value, but linear in the solution with frozen coefficients. Of a product, the factor
 * stays live that shows the highest derivative, so μ(|∇u|) ∇u keeps ∇u, and u³ becomes ū² u.
 */
export function withFrozenCoefficients(root: Scalar): Scalar {
  const ranks = new Map<Scalar, number>();
  /** 2 if a gradient can be factored out, 1 if a value can. */
  const rankOf = (node: Scalar): number =>
    memo(ranks, node, () => {
      const { variable: meaning, operation, operands } = node;
      if (meaning) return meaning.kind === 'field' && isUnknown(meaning) ? 1 + meaning.axes.length : 0;
      if (operation === 'divide' || isWholePower(node)) return rankOf(operands[0]);
      const open = ['add', 'subtract', 'negate', 'multiply', 'guardedProduct', 'min', 'max', 'select'].includes(
        operation,
      );
      return open ? Math.max(...operands.slice(operation === 'select' ? 1 : 0).map(rankOf)) : 0;
    });
  const done = new Map<Scalar, Scalar>();
  const live = (node: Scalar): Scalar =>
    memo(done, node, () => {
      const { operation, operands } = node;
      const [a, b, c] = operands;
      if (rankOf(node) === 0) return frozen(node);
      switch (operation) {
        case 'add':
        case 'subtract':
        case 'negate':
          return apply(operation, ...operands.map(live));
        case 'multiply':
        case 'guardedProduct': {
          const lead = rankOf(a) - rankOf(b) || Math.sign(degreeInSolution(b) - degreeInSolution(a)) || 1;
          return lead > 0 ? apply(operation, live(a), frozen(b)) : apply(operation, frozen(a), live(b));
        }
        case 'divide':
          return apply(operation, live(a), frozen(b));
        case 'pow':
          return multiply(frozen(apply('pow', a, constant((b.value ?? 1) - 1))), live(a));
        case 'min':
          return apply('select', frozen(apply('less', a, b)), live(a), live(b));
        case 'max':
          return apply('select', frozen(apply('less', a, b)), live(b), live(a));
        case 'select':
          return apply(operation, frozen(a), live(b), live(c));
        default:
          return node;
      }
    });
  return live(root);
}
