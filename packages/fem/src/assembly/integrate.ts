import type { Jet } from '@x/expr';
import type { SparseMatrix } from '@x/linalg';
import type { DirichletCondition } from '../problem/dirichlet.js';
import { isProjected, type Term } from '../problem/terms.js';
import type { Rule } from '../elements/quadrature.js';
import { condense } from '../space/cell-values.js';
import { componentOf, type Space } from '../space/space.js';
import { Evaluator, type Bindings } from './evaluator.js';
import { patchesOf, type Patch } from './patches.js';
import { valueProgram, vectorPrograms, type Program } from './programs.js';
import { ruleFor, type Integration } from './rules.js';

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

export function evaluatorFor(program: Program, term: Term, patch: Patch, rule: Rule, context: Context): Evaluator {
  return new Evaluator(program, patch, rule.points, { ...context, lifted: term.reaction?.place });
}

/** The term's share on each cell of the patch. */
export function cellIntegrals(
  term: Term,
  patch: Patch,
  context: Context,
  rule = ruleFor(context, term, patch),
): Float64Array {
  const evaluator = evaluatorFor(valueProgram(term.integrand, patch), term, patch, rule, context);
  const { weights } = rule;
  const integrals = new Float64Array(patch.cells.length);
  for (let c = 0; c < integrals.length; c++) {
    const densities = evaluator.run(patch.cells[c]);
    let total = 0;
    for (let q = 0; q < weights.length; q++) total += weights[q] * densities[q];
    integrals[c] = patch.share * total;
  }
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
    for (const share of shares) {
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
  const { dofsPerCell } = space;
  const local = new Float64Array(dofsPerCell);
  for (const patch of patchesOf(context.mesh, context.dirichlet, term)) {
    const program = vectorPrograms[by](term.integrand, patch);
    if (program.jets.length === 0) continue;
    const rule = ruleFor(context, term, patch);
    const evaluator = evaluatorFor(program, term, patch, rule, context);
    const weights = rule.weights.map((weight) => weight * factor * patch.share);
    const targets = program.jets.map(({ field, component, axes }) => {
      const { element, offset } = componentOf(space, field, component);
      return { table: element.tabulate(rule.points, axes), size: element.size, offset };
    });
    for (let c = 0; c < patch.cells.length; c++) {
      const cell = patch.cells[c];
      const out = evaluator.run(cell);
      local.fill(0);
      for (let k = 0; k < targets.length; k++) addMoments(targets[k], weights, out, k * weights.length, local);
      condense(space, cell, local);
      for (let i = 0; i < dofsPerCell; i++) vector[cellDofs[cell * dofsPerCell + i]] += local[i];
    }
  }
}

/** local[offset + i] += Σ_q table[q][i] weights[q] values[start + q], three rows at a time. */
function addMoments(
  { table, size, offset }: { table: Float64Array; size: number; offset: number },
  weights: Float64Array,
  values: Float64Array,
  start: number,
  local: Float64Array,
): void {
  const count = weights.length;
  for (let q = 0; q < count; q++) values[start + q] *= weights[q];
  for (let i = 0; i < size; i += 3) {
    let a = 0;
    let b = 0;
    let c = 0;
    for (let q = 0, t = i; q < count; q++, t += size) {
      const value = values[start + q];
      a += table[t] * value;
      b += table[t + 1] * value;
      c += table[t + 2] * value;
    }
    local[offset + i] += a;
    if (i + 1 < size) local[offset + i + 1] += b;
    if (i + 2 < size) local[offset + i + 2] += c;
  }
}
