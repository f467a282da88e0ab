import type { Semidiscretisation } from '@x/fem/internal';
import type { Slab } from '../grid/slab.js';
import type { Track } from '../run.js';
import type { Radau } from '../scheme/radau.js';
import type { Piece } from '../scheme/stage-system.js';
import { mix, stagesOf } from '../stages.js';

/** The lifted function at shares of its step. Fields without a derivative in time may jump, and are not lifted. */
export function valuesAt(
  space: Semidiscretisation,
  rule: Radau,
  { start, stages }: Piece,
  shares: readonly number[],
): Float64Array {
  const { size, fieldNumbers } = space;
  const { fields, time } = space.discretisation.problem;
  const own = stagesOf(stages, size);
  const values = mix(shares.map(rule.lifted), [start, ...own]);
  const isLifted = fields.map(({ name }) => time?.differential.includes(name));
  if (isLifted.every(Boolean) && size === space.discretisation.dofs) return values;
  const plain = mix(shares.map(rule.plain), own);
  for (let k = 0; k < values.length; k++) if (!isLifted[fieldNumbers[k % size]]) values[k] = plain[k];
  return values;
}

/** The stages that a function of one track has in another that is no lower. */
export function embed(slab: Slab, from: Track, piece: Piece, to: Track): Float64Array {
  const stages =
    from.rule === to.rule ? piece.stages : valuesAt(slab.space(from.isHigh), from.rule, piece, to.rule.nodes);
  return from.isHigh === to.isHigh ? stages : slab.into(true, stages);
}

/** The same in time alone for an adjoint, whose stages hold the weights of the quadrature. */
export function resampleAdjoint(from: Radau, stages: readonly Float64Array[], to: Radau): Float64Array {
  const matrix = to.nodes.map((node, i) =>
    from.plain(node).map((factor, j) => (factor * to.weights[i]) / from.weights[j]),
  );
  return mix(matrix, stages);
}
