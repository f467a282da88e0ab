import type { SparseMatrix } from '@x/linalg';
import { isSymmetric } from '../problem/structure.js';
import { isProjected, type Term } from '../problem/terms.js';
import { recordMatrix } from './contraction.js';
import { bindingsFor, type Context } from './integrate.js';
import { patchesOf } from './patches.js';
import { matrixProgram } from './programs.js';
import { ruleFor } from './rules.js';
import { Scatter } from './scatter.js';
import { sweep, type Contraction } from './sweep.js';

/** Adds the term's Jacobian, with a row per test function. */
export function addMatrix(term: Term, context: Context, matrix: SparseMatrix): void {
  if (isProjected(term)) return context.onPairs?.addMatrix(term, context, matrix);
  const { space, mesh } = context;
  const scatter = new Scatter(space, matrix);
  for (const patch of patchesOf(mesh, context.dirichlet, term)) {
    const program = matrixProgram(term.integrand, patch);
    if (program.couplings.length === 0) continue;
    const rule = ruleFor(context, term, patch);
    const contraction: Contraction = (recorder, coefficients) =>
      recordMatrix(recorder, space, rule, program.couplings, coefficients, isSymmetric(term));
    sweep(program, contraction, patch, rule, bindingsFor(term, context), (first, end, local, at) => {
      for (let c = first; c < end; c++, at += space.dofsPerCell ** 2)
        scatter.add(patch.cells[c], patch.share, local, at);
    });
  }
}
