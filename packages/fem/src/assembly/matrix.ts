import type { Jet } from '@x/expr';
import type { SparseMatrix } from '@x/linalg';
import type { Rule } from '../elements/quadrature.js';
import { memo } from '../memo.js';
import { isSymmetric } from '../problem/structure.js';
import { isProjected, type Term } from '../problem/terms.js';
import { componentOf, type Component, type Space } from '../space/space.js';
import { CellBlock, type TestRow } from './cell-block.js';
import { evaluatorFor, type Context } from './integrate.js';
import { patchesOf, type Patch } from './patches.js';
import { matrixProgram, type MatrixProgram } from './programs.js';
import { ruleFor } from './rules.js';
import { Scatter } from './scatter.js';

/** The blocks that are not zero; of a symmetric term only those on and above the diagonal. */
function blocksOf(program: MatrixProgram, space: Space, patch: Patch, rule: Rule, symmetric: boolean): CellBlock[] {
  const of = ({ field, component }: Jet): Component => componentOf(space, field, component);
  const weights = rule.weights.map((weight) => weight * patch.share);
  const numbered = program.couplings.map((coupling, output) => ({ ...coupling, output }));
  return space.components.flatMap((test) =>
    space.components.flatMap((trial) => {
      const couplings = numbered.filter((coupling) => of(coupling.test) === test && of(coupling.trial) === trial);
      if (couplings.length === 0 || (symmetric && trial.offset < test.offset)) return [];
      const rows = new Map<Float64Array, TestRow['trials'][number][]>();
      for (const coupling of couplings) {
        const trials = memo(rows, test.element.tabulate(rule.points, coupling.test.axes), () => []);
        trials.push({ table: trial.element.tabulate(rule.points, coupling.trial.axes), output: coupling.output });
      }
      const constant = patch.affine && couplings.every((coupling) => coupling.constant);
      const list = Array.from(rows, ([table, trials]) => ({ table, trials }));
      return new CellBlock(test, trial, list, weights, { constant, symmetric });
    }),
  );
}

function mirrorUpperTriangle(local: Float64Array, size: number): void {
  for (let i = 1; i < size; i++) for (let j = 0; j < i; j++) local[i * size + j] = local[j * size + i];
}

/** Adds the term's Jacobian, with a row per test function. */
export function addMatrix(term: Term, context: Context, matrix: SparseMatrix): void {
  if (isProjected(term)) return context.onPairs?.addMatrix(term, context, matrix);
  const { space, mesh } = context;
  const size = space.dofsPerCell;
  const symmetric = isSymmetric(term);
  const scatter = new Scatter(space, matrix);
  for (const patch of patchesOf(mesh, context.dirichlet, term)) {
    const program = matrixProgram(term.integrand, patch);
    if (program.couplings.length === 0) continue;
    const rule = ruleFor(context, term, patch);
    const blocks = blocksOf(program, space, patch, rule, symmetric);
    const constant = patch.affine && program.couplings.every((coupling) => coupling.constant);
    const sampled = constant ? { ...rule, points: rule.points.slice(0, mesh.dimension) } : rule;
    const evaluator = evaluatorFor(program, term, patch, sampled, context);
    const local = new Float64Array(size * size);
    for (let c = 0; c < patch.cells.length; c++) {
      const coefficients = evaluator.run(patch.cells[c]);
      for (let b = 0; b < blocks.length; b++) blocks[b].write(coefficients, evaluator.count, local, size);
      if (symmetric) mirrorUpperTriangle(local, size);
      scatter.add(patch.cells[c], local);
    }
  }
}
