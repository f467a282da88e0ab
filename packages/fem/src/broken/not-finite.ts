import { compile, type Scope } from '@x/expr';
import { nodesOf } from '@x/expr/internal';
import { notFiniteError, slopeNotFinite } from '../discrete/not-finite.js';
import { describePoint, type SolveError } from '../errors.js';
import type { Quantity } from '../problem/quantity.js';
import type { BrokenContext } from './inputs.js';
import { sweep } from './sweep.js';

/** Says why an integral of the quantity, or a derivative of it, is not finite. */
export function explainBroken({ label, functionals }: Quantity, context: BrokenContext, scope: Scope): SolveError {
  let found: SolveError | undefined;
  const { dimension } = context.space.mesh;
  for (const term of functionals.flatMap(({ terms }) => terms)) {
    sweep(term, 'value', context, ({ inputs, outputs: [root] }, [view]) => (_, out, values) => {
      const q = found ? -1 : out.subarray(0, view.count).findIndex((value) => !Number.isFinite(value));
      if (q < 0) return;
      const nodes = nodesOf([root]);
      const all = new Float64Array(nodes.length);
      compile(nodes, inputs)(
        1,
        Float64Array.from(inputs, (__, k) => values[k * view.count + q]),
        all,
        all,
      );
      const where = ` at ${describePoint(view.positions.subarray(q * dimension, (q + 1) * dimension))}`;
      found = notFiniteError(label, root, (node) => all[nodes.indexOf(node)], scope, where);
    });
  }
  return found ?? slopeNotFinite(label);
}
