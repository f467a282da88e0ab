import type { Scalar, Scope } from '@x/expr';
import { nodesOf } from '@x/expr/internal';
import type { Bindings } from '../assembly/bindings.js';
import { Evaluator } from '../assembly/evaluator.js';
import type { Context } from '../assembly/integrate.js';
import { patchesOf, type Patch } from '../assembly/patches.js';
import { samplingProgram } from '../assembly/programs.js';
import { ruleFor } from '../assembly/rules.js';
import { describePoint, SolveError } from '../errors.js';
import type { Quantity } from '../problem/quantity.js';
import { dependsOnSolution } from '../problem/symbols.js';

/** The operation at which a value first turns NaN or infinite, followed down from the root. */
function culpritOf(root: Scalar, valueOf: (node: Scalar) => number): Scalar {
  for (let node = root; ;) {
    const [condition] = node.operands;
    const used = node.operation === 'select' ? [condition, node.operands[valueOf(condition) ? 1 : 2]] : node.operands;
    const next = used.find((operand) => !Number.isFinite(valueOf(operand)));
    if (!next) return node;
    node = next;
  }
}

function describeCause({ operation, operands }: Scalar, valueOf: (node: Scalar) => number): string {
  const [a, b] = operands.map((operand) => Number(valueOf(operand).toPrecision(4)));
  if (operation === 'divide') return 'a division by zero';
  if (operation === 'pow') return `${a} to the power ${b}`;
  return operands.length === 1 ? `${operation} of ${a}` : 'an overflow';
}

export function notFiniteError(
  label: string,
  root: Scalar,
  valueOf: (node: Scalar) => number,
  scope: Scope,
  where = '',
): SolveError {
  const culprit = culpritOf(root, valueOf);
  const origin = scope.originOf(culprit);
  const written = origin ? ` in "${origin.text.replace(/\s+/g, ' ')}" (under ${origin.location.path.join('.')})` : '';
  const value = Number.isNaN(valueOf(root)) ? 'NaN (not a number)' : 'infinite';
  return new SolveError(
    'not-finite',
    `The value of ${label} is ${value}${where}: ${describeCause(culprit, valueOf)}${written}`,
    dependsOnSolution(culprit)
      ? 'The solution left the range in which this is defined. Limit the argument with max(…), or in a nonlinear problem give the field an "initial" guess inside that range.'
      : 'The data must be finite on the whole domain. Check the formula, or restrict it with if(…).',
  );
}

/** Looks on a patch for a point at which an expression is not finite, and explains it. */
export function explainOnPatch(
  label: string,
  root: Scalar,
  patch: Patch,
  points: Float64Array,
  bindings: Bindings,
  scope: Scope,
): SolveError | undefined {
  const nodes = nodesOf([root]);
  const evaluator = new Evaluator(samplingProgram(nodes, patch), patch, points, bindings);
  const { count, positions } = evaluator;
  for (let c = 0; c < patch.cells.length; c++) {
    const out = evaluator.run(patch.cells[c]);
    const q = out.subarray((nodes.length - 1) * count).findIndex((value) => !Number.isFinite(value));
    if (q < 0) continue;
    const where = ` at ${describePoint(positions.subarray(q * patch.dimension, (q + 1) * patch.dimension))}`;
    return notFiniteError(label, root, (node) => out[nodes.indexOf(node) * count + q], scope, where);
  }
  return undefined;
}

/** Says why an integral of the quantity, or a derivative of it, is not finite. */
export function explainNotFinite({ label, functionals }: Quantity, context: Context, scope: Scope): SolveError {
  const test = new Float64Array(context.space.size);
  for (const term of functionals.flatMap((functional) => functional.terms)) {
    for (const patch of patchesOf(context.mesh, context.dirichlet, term)) {
      const bindings = { ...context, test, lifted: term.reaction?.place };
      const error = explainOnPatch(label, term.integrand, patch, ruleFor(context, term, patch).points, bindings, scope);
      if (error) return error;
    }
  }
  return slopeNotFinite(label);
}

export function slopeNotFinite(label: string): SolveError {
  return new SolveError(
    'not-finite',
    `The derivative of ${label} is NaN or infinite at the current solution`,
    'A root, or a power below 1, has no slope at zero. Regularise it, as in sqrt(1e-12 + …), or give the field an "initial" guess.',
  );
}
