import type { Scalar } from '../graph/scalar.js';
import { variablesOf } from '../graph/traverse.js';
import type { Reject } from './operators.js';

/**
 * What a formula is for, which decides what it may refer to.
 * - `equation`: integrals and point values that are linear in the test functions;
 * - `goal`: a number, without test functions;
 * - `data`: a function of position that is known before solving;
 * - `any`: no rule.
 */
export type Role = 'equation' | 'goal' | 'data' | 'any';

const POINTWISE = new Set(['field', 'test', 'coordinate', 'normal', 'cellSize', 'region', 'missing']);

/** Rejects the value of `name` if it has no place in the role. `enclosed` says it stands in an integral or `at`. */
export function checkRole(role: Role, name: string, items: readonly Scalar[], enclosed: boolean, reject: Reject): void {
  if (role === 'any') return;
  const kinds = new Set(variablesOf(items, true).map((node) => node.variable.kind));
  if (role !== 'equation' && kinds.has('test')) {
    reject(`"${name}" involves a test function, which belongs in the equation only`, 'Use the field in its place.');
  }
  if (role === 'data' && (kinds.has('field') || kinds.has('reaction'))) {
    reject(
      `"${name}" depends on the solution, but this value must be known before solving`,
      'Put a condition that involves the solution into the equation, as a boundary integral.',
    );
  }
  if (role === 'equation' && kinds.has('reaction')) {
    reject('A reaction follows from the equation, so it cannot stand in it', 'Use reaction(…) in a goal.');
  }
  if (role !== 'data' && !enclosed && variablesOf(items).some((node) => POINTWISE.has(node.variable.kind))) {
    reject(
      `"${name}" varies in space, but ${role === 'goal' ? 'a goal' : 'each term of the equation'} must be one number`,
      role === 'goal'
        ? 'Put it inside integral(…), mean(…) or at(…, [x, y]).'
        : 'State the weak form: -Δu = f is integral(dot(grad(u), grad(v))) = integral(f * v).',
    );
  }
}
