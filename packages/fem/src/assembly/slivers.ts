import { differentiate, type Scalar } from '@x/expr';
import { apply, divide, multiply, ONE, polynomialDegree, rewrite, sum, variablesOf } from '@x/expr/internal';
import { cellDiameter } from '@x/mesh';
import { CHECKS, type Rule } from '../elements/quadrature.js';
import { memo } from '../memo.js';
import { couplingsOf } from '../problem/structure.js';
import { jetsOf } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import { GROWTH_AT_A_POLE } from './defects.js';
import { cellIntegrals, type Context } from './integrate.js';
import { patchesOf } from './patches.js';
import { boundsOf } from './places.js';
import { ruleFor } from './rules.js';

/** Few points fall into a sliver, so they measure its width only roughly. */
const SAFETY = 2;
/** Of the coordinates. In a smaller cell the outermost points round across a jump on its edge. */
const SMALLEST_CELL = 1e-8;

/** The diffusion of one field: one over its coefficient, and its flux times the test function's gradient. */
interface Diffusion {
  readonly resistivity: Term;
  readonly work: Term;
}

/** Whether an expression can change with the position faster than a polynomial. */
function isRough(coefficient: Scalar): boolean {
  const hasPosition = (root: Scalar): boolean =>
    variablesOf([root]).some(({ variable }) => variable.kind === 'coordinate');
  const [data] = rewrite([coefficient], (node) => (node.value === undefined && !hasPosition(node) ? ONE : undefined));
  return polynomialDegree(data, () => 1) === Infinity;
}

const known = new WeakMap<Term, Diffusion[]>();

function roughDiffusions(term: Term): Diffusion[] {
  return memo(known, term, () => {
    const gradients = jetsOf(term.integrand, 'test').filter(({ variable }) => variable.axes.length === 1);
    const diagonal = couplingsOf(term.integrand).filter(
      ({ test, trial }) =>
        test.axes.length === 1 &&
        test.field === trial.field &&
        test.component === trial.component &&
        test.axes.join() === trial.axes.join(),
    );
    return [...new Set(diagonal.map(({ test }) => test.field))].flatMap((field) => {
      const trace = sum(diagonal.filter(({ test }) => test.field === field).map(({ coefficient }) => coefficient));
      if (!isRough(trace)) return [];
      const own = gradients.filter(({ variable }) => variable.field === field);
      const work = sum(own.map((node) => multiply(differentiate(term.integrand, node), node)));
      return [
        { resistivity: { ...term, integrand: divide(ONE, apply('abs', trace)) }, work: { ...term, integrand: work } },
      ];
    });
  });
}

/**
 * Adds to each cell `factor` times the effect of poor conductors that the ordinary rule misses, per rule of CHECKS. A
 * sliver that the flux must cross acts through its resistance, which exceeds its first-order effect by the contrast.
 */
export function addSliverDefects(term: Term, context: Context, factor: number, defects: readonly Float64Array[]): void {
  for (const { resistivity, work } of roughDiffusions(term)) {
    for (const patch of patchesOf(context.mesh, context.dirichlet, term).filter(({ support }) => support === 'cell')) {
      const resistances = (rule: Rule): Float64Array => cellIntegrals(resistivity, patch, context, rule);
      const ordinary = resistances(ruleFor(context, term, patch));
      const works = cellIntegrals(work, patch, context, ruleFor(context, term, patch));
      CHECKS.forEach((extra, check) => {
        const [finer, closer] = [false, true].map((nearer) =>
          resistances(ruleFor(context, term, patch, extra, nearer)),
        );
        finer.forEach((resistance, c) => {
          // A coefficient that falls to zero at an edge is no sliver.
          if (!(closer[c] <= GROWTH_AT_A_POLE * resistance)) return;
          if (cellDiameter(context.mesh, patch.cells[c]) < SMALLEST_CELL * boundsOf(context.mesh).scale) return;
          const excess = resistance / ordinary[c] - 1;
          if (Number.isFinite(excess)) defects[check][patch.cells[c]] -= SAFETY * factor * excess * works[c];
        });
      });
    }
  }
}
