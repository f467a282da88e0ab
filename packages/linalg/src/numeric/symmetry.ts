import type { MirroredMatrix } from '../analysis/symmetric-pattern.js';
import { randomVector } from '../random.js';
import type { Scaling } from './scaling.js';

/** The asymmetry, in a row of a matrix with unit diagonal, that round-off can explain. */
const ROUND_OFF = 2e-14;
/** Scaled entries above this tie two unknowns to the same field. */
const SIGNIFICANT = 1e-6;

/** For each unknown, a representative of all those that significant entries connect it to. */
function findFields({ size, rowStart, columns, values }: MirroredMatrix, scale: Float64Array): Int32Array {
  const field = new Int32Array(size).fill(-1);
  const pending = new Int32Array(size);
  for (let seed = 0; seed < size; seed++) {
    if (field[seed] >= 0) continue;
    field[seed] = pending[0] = seed;
    for (let count = 1; count > 0;) {
      const row = pending[--count];
      for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
        const column = columns[k];
        if (field[column] >= 0 || Math.abs(values[k]) * scale[row] * scale[column] < SIGNIFICANT) continue;
        field[column] = seed;
        pending[count++] = column;
      }
    }
  }
  return field;
}

/** Freivalds' test: compares B r with Bᵀ r for a random r, which reads the entries in order, unlike comparing pairs. */
export function isSymmetricToRoundOff(matrix: MirroredMatrix, { rowScale, columnScale }: Scaling): boolean {
  const { size, rowStart, columns, values } = matrix;
  const r = randomVector(size);
  const difference = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const scale = rowScale[row];
    const own = r[row];
    let sum = 0;
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      const column = columns[k];
      const value = values[k] * scale * columnScale[column];
      sum += value * r[column];
      difference[column] -= value * own;
    }
    difference[row] += sum;
  }
  return isRoundOff(difference);
}

function isRoundOff(difference: Float64Array): boolean {
  for (let i = 0; i < difference.length; i++) if (!(Math.abs(difference[i]) <= ROUND_OFF)) return false;
  return true;
}

/** Whether a tiny, unsymmetric entry joins two fields. That may be a real coupling in odd units, not round-off. */
export function hasFaintCoupling(matrix: MirroredMatrix, { rowScale, columnScale }: Scaling): boolean {
  const { size, rowStart, columns, values, mirror, mirrorStart, rankInNode } = matrix;
  let field: Int32Array | undefined;
  for (let row = 0; row < size; row++) {
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      const column = columns[k];
      const value = values[k] * rowScale[row] * columnScale[column];
      if (Math.abs(value) >= SIGNIFICANT || value === 0) continue;
      const image = values[mirror[mirrorStart[row] + k - rowStart[row]] + rankInNode[row]];
      if (Math.abs(value - image * rowScale[column] * columnScale[row]) <= ROUND_OFF * Math.abs(value)) continue;
      field ??= findFields(matrix, columnScale);
      if (field[row] !== field[column]) return true;
    }
  }
  return false;
}
