import type { FrontTree } from '../analysis/front-tree.js';
import type { MirroredMatrix } from '../analysis/symmetric-pattern.js';
import { SingularMatrixError } from '../singular-matrix-error.js';
import { withWorkspace } from '../wasm/workspace.js';
import { eliminateCholesky, eliminateLu } from './dense-front.js';
import { COLUMN_LABELS, FrontAssembler, LOWER_PAGE, ROW_LABELS, UPPER_PAGE } from './front-assembler.js';
import type { Scaling } from './scaling.js';
import { type Triangle, TriangleWriter } from './triangle.js';

/** Cholesky's L, or LU's L and Uᵀ. Rows are labelled with positions in the elimination order. */
export interface Factors {
  readonly lower: Triangle;
  readonly lu?: {
    readonly upperTransposed: Triangle;
    /** The row and the column of each pivot. */
    readonly pivotRows: Int32Array;
    readonly pivotColumns: Int32Array;
  };
}

/** A scaled pivot below this is what round-off leaves of a zero. */
const NOISE = 1e-14;

/** The Cholesky factor of the scaled matrix, or undefined if that is not positive definite. */
export function choleskyFactors(
  matrix: MirroredMatrix,
  scaling: Scaling,
  tree: FrontTree,
  budget?: number,
): Factors | undefined {
  return withWorkspace((workspace) => {
    const assembler = new FrontAssembler(workspace, matrix, scaling, tree, true, budget);
    const lower = new TriangleWriter(workspace, LOWER_PAGE, false);
    for (let front = 0; front < tree.parent.length; front++) {
      assembler.assemble(front);
      const { address, stride, size, fullySummed } = assembler;
      if (!eliminateCholesky(workspace, assembler)) return undefined;
      lower.append(address, 8, stride, size, fullySummed, ROW_LABELS);
      assembler.stack(front, fullySummed);
    }
    return { lower: lower.finish() };
  });
}

/** LU factors of the scaled matrix. A pivot below `threshold` times its column's largest entry is delayed. */
export function luFactors(
  matrix: MirroredMatrix,
  scaling: Scaling,
  tree: FrontTree,
  threshold: number,
  budget?: number,
): Factors {
  return withWorkspace((workspace) => {
    const assembler = new FrontAssembler(workspace, matrix, scaling, tree, false, budget);
    const lower = new TriangleWriter(workspace, LOWER_PAGE, true);
    const upper = new TriangleWriter(workspace, UPPER_PAGE, false);
    const pivotRows = new Int32Array(tree.unknownAt.length);
    const pivotColumns = new Int32Array(tree.unknownAt.length);
    let noiseColumn = -1;
    for (let front = 0, done = 0; front < tree.parent.length; front++) {
      assembler.assemble(front);
      const { address, stride, size, fullySummed } = assembler;
      const { integers, doubles } = workspace;
      const pivots = eliminateLu(workspace, assembler, threshold, ROW_LABELS, COLUMN_LABELS);
      for (let i = 0; i < pivots; i++, done++) {
        pivotRows[done] = integers[ROW_LABELS / 4 + i];
        pivotColumns[done] = integers[COLUMN_LABELS / 4 + i];
        if (noiseColumn < 0 && Math.abs(doubles[(address + i * stride) / 8 + i]) < NOISE)
          noiseColumn = pivotColumns[done];
      }
      if (pivots < size && fullySummed === size) {
        // Every row was on offer, so the column is zero. It is to blame, unless a pivot of noise has taken its row.
        const column = noiseColumn >= 0 ? noiseColumn : integers[COLUMN_LABELS / 4 + pivots];
        throw new SingularMatrixError(tree.unknownAt[column]);
      }
      lower.append(address, 8, stride, size, pivots, ROW_LABELS);
      upper.append(address, stride, 8, size, pivots, COLUMN_LABELS);
      assembler.stack(front, pivots);
    }
    return { lower: lower.finish(), lu: { upperTransposed: upper.finish(), pivotRows, pivotColumns } };
  });
}
