import type { Analysis } from '@x/linalg';
import type { JacobianParts } from '../discrete/jacobian.js';
import type { Space } from '../space/space.js';

// Costs are nanoseconds of one thread on the machine of docs/multigrid.md. Only their ratios matter.

export interface Costs {
  readonly setUp: number;
  readonly solve: number;
}

export interface DirectCosts extends Costs {
  readonly bytes: number;
}

export type FactorSize = Pick<Analysis, 'factorEntries' | 'operations'>;

/** Without ordering the matrix: from the unknowns on a cut through a square or a cube (George). */
export function guessFactorSize(size: number, components: number, dimension: number): FactorSize {
  const cut = components * (size / components) ** (1 - 1 / dimension);
  return dimension === 3
    ? { factorEntries: 8 * cut ** 2, operations: 4 * cut ** 3 }
    : { factorEntries: 2.7 * cut ** 2 * Math.log2(size), operations: 20 * cut ** 3 };
}

export function directCosts(
  { matrix, symmetric }: JacobianParts,
  { factorEntries, operations }: FactorSize,
): DirectCosts {
  const triangles = symmetric ? 1 : 2;
  return {
    setUp: 20 * matrix.columns.length + triangles * (35 * factorEntries + operations / 18),
    solve: 1.8 * factorEntries,
    bytes: 8 * triangles * factorEntries,
  };
}

export function iterationCost({ matrix, symmetric }: JacobianParts): number {
  return symmetric ? 1.4 * matrix.columns.length + 25 * matrix.size : 2 * matrix.columns.length + 40 * matrix.size;
}

export function multigridCosts(parts: JacobianParts, { mesh, components }: Space): Costs {
  const iterations = (mesh.dimension === 3 ? 18 : 13) * (components.length > 1 ? 1.7 : 1);
  return {
    setUp: 1e8 + 22 * parts.matrix.columns.length + 1000 * parts.matrix.size,
    solve: iterations * iterationCost(parts),
  };
}

/** Of the memory, what the factors may take when they are only faster. */
export const SHARE_BY_CHOICE = 1 / 8;
