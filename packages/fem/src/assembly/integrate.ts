import type { Jet } from '@x/expr/internal';
import type { SparseMatrix } from '@x/linalg';
import type { DirichletCondition } from '../problem/dirichlet.js';
import { isProjected, type Term } from '../problem/terms.js';
import { condense } from '../space/cell-values.js';
import type { Space } from '../space/space.js';
import type { Bindings } from './bindings.js';
import { recordIntegral, recordVector } from './contraction.js';
import { patchesOf, type Patch } from './patches.js';
import { valueProgram, vectorPrograms } from './programs.js';
import { ruleFor, type Integration } from './rules.js';
import { sweep, type Contraction } from './sweep.js';

/** Does for terms that couple neighbouring cells what the functions of the same names do for the others. */
export interface PairAssembler {
  /** Two cells for each pair that is coupled. */
  readonly pairs: Int32Array;
  addCellIntegrals(term: Term, context: Context, factor: number, perCell: Float64Array): void;
  addVector(term: Term, context: Context, by: Jet['kind'], factor: number, vector: Float64Array): void;
  addMatrix(term: Term, context: Context, matrix: SparseMatrix): void;
}

/** All that is needed to integrate a term. */
export interface Context extends Bindings, Integration {
  readonly space: Space;
  readonly dirichlet: readonly DirichletCondition[];
  /** Present if the problem has terms for it. */
  readonly onPairs?: PairAssembler;
}

export const bindingsFor = ({ reaction }: Term, context: Context): Context =>
  reaction ? { ...context, lifted: reaction.place } : context;

/** The term's share on each cell of the patch. */
export function cellIntegrals(
  term: Term,
  patch: Patch,
  context: Context,
  rule = ruleFor(context, term, patch),
): Float64Array {
  const integrals = new Float64Array(patch.cells.length);
  const contraction: Contraction = (recorder, [density]) => recordIntegral(recorder, rule, density);
  const program = valueProgram(term.integrand, patch);
  sweep(program, contraction, patch, rule, bindingsFor(term, context), (first, end, numbers, at) => {
    for (let c = first; c < end; c++) integrals[c] = patch.share * numbers[at++];
  });
  return integrals;
}

/** Adds `factor` times the term's share to each cell. */
export function addCellIntegrals(term: Term, context: Context, factor: number, perCell: Float64Array): void {
  if (isProjected(term)) return context.onPairs?.addCellIntegrals(term, context, factor, perCell);
  for (const patch of patchesOf(context.mesh, context.dirichlet, term)) {
    cellIntegrals(term, patch, context).forEach((share, c) => (perCell[patch.cells[c]] += factor * share));
  }
}

function sharesOf(term: Term, context: Context): Float64Array[] {
  if (!isProjected(term))
    return patchesOf(context.mesh, context.dirichlet, term).map((patch) => cellIntegrals(term, patch, context));
  const perCell = new Float64Array(context.mesh.cellCount);
  addCellIntegrals(term, context, 1, perCell);
  return [perCell];
}

/** The value of a term, and the sum of its cells' magnitudes, to which its rounding error is proportional. */
export function integrate(term: Term, context: Context): { value: number; magnitude: number } {
  let value = 0;
  let lost = 0;
  let magnitude = 0;
  for (const shares of sharesOf(term, context)) {
    for (let c = 0; c < shares.length; c++) {
      const share = shares[c];
      // Kahan's summation, since a million cells would otherwise cost three digits.
      const corrected = share - lost;
      const next = value + corrected;
      lost = next - value - corrected;
      value = next;
      magnitude += Math.abs(share);
    }
  }
  return { value, magnitude };
}

/**
 * Adds `factor` times the term's derivative along each basis function of the test functions, or of the fields.
 * `cellDofs` says where in `vector` the unknowns of each cell stand.
 */
export function addVector(
  term: Term,
  context: Context,
  by: Jet['kind'],
  factor: number,
  vector: Float64Array,
  cellDofs = context.space.cellDofs,
): void {
  if (isProjected(term)) return context.onPairs?.addVector(term, context, by, factor, vector);
  const { space } = context;
  for (const patch of patchesOf(context.mesh, context.dirichlet, term)) {
    const program = vectorPrograms[by](term.integrand, patch);
    if (program.jets.length === 0) continue;
    const rule = ruleFor(context, term, patch);
    const contraction: Contraction = (recorder, values) => recordVector(recorder, space, rule, program.jets, values);
    const scale = factor * patch.share;
    sweep(program, contraction, patch, rule, bindingsFor(term, context), (first, end, local, at) => {
      const { dofsPerCell } = space;
      for (let c = first; c < end; c++, at += dofsPerCell) {
        const cell = patch.cells[c];
        condense(space, cell, local, at);
        for (let i = 0; i < dofsPerCell; i++) vector[cellDofs[cell * dofsPerCell + i]] += scale * local[at + i];
      }
    });
  }
}
