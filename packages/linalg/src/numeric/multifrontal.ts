import type { FrontTree } from '../analysis/front-tree.js';
import type { MirroredMatrix } from '../analysis/symmetric-pattern.js';
import { SingularMatrixError } from '../singular-matrix-error.js';
import { withWorkspace } from '../wasm/workspace.js';
import { Branches } from './branches.js';
import { eliminateCholesky, eliminateLu, NOISE } from './dense-front.js';
import { COLUMN_LABELS, FrontAssembler, LOWER_PAGE, ROW_LABELS, UPPER_PAGE } from './front-assembler.js';
import type { Scaling } from './scaling.js';
import { type Triangle, TriangleWriter } from './triangle.js';

/** Cholesky's L, or LU's L and Uᵀ. Rows are labelled with positions in the elimination order. */
export interface Factors {
  readonly lower: Triangle;
  readonly lu?: {
    readonly upperTransposed: Triangle;
    /** For each row, the column of its pivot. */
    readonly columnOfRow: Int32Array;
  };
}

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
    const branches = new Branches({ matrix, scaling, tree }, assembler);
    for (let front = 0; front < tree.parent.length; front++) {
      if (branches.eliminate(front)) continue;
      assembler.assemble(front);
      const { address, stride, size, fullySummed } = assembler;
      if (!eliminateCholesky(workspace, assembler)) return undefined;
      lower.append(address, 8, stride, size, fullySummed, ROW_LABELS);
      assembler.stack(front, fullySummed);
    }
    return { lower: [...branches.finish().lower, ...lower.finish()] };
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
    const columnOfRow = new Int32Array(tree.unknownAt.length);
    const branches = new Branches({ matrix, scaling, tree, lu: { threshold, columnOfRow } }, assembler);
    let noiseColumn = -1;
    for (let front = 0; front < tree.parent.length; front++) {
      if (branches.eliminate(front)) continue;
      assembler.assemble(front);
      const { address, stride, size, fullySummed } = assembler;
      const { integers, doubles } = workspace;
      const pivots = eliminateLu(workspace, assembler, threshold, ROW_LABELS, COLUMN_LABELS);
      for (let i = 0; i < pivots; i++) {
        const column = (columnOfRow[integers[ROW_LABELS / 4 + i]] = integers[COLUMN_LABELS / 4 + i]);
        if (noiseColumn < 0 && Math.abs(doubles[(address + i * stride) / 8 + i]) < NOISE) noiseColumn = column;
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
    const early = branches.finish();
    return {
      lower: [...early.lower, ...lower.finish()],
      lu: { upperTransposed: [...early.upper, ...upper.finish()], columnOfRow },
    };
  });
}
