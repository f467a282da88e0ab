import { dot, shareAmongVertices } from '@x/fem/internal';
import type { Slab } from '../grid/slab.js';
import type { Run } from '../run.js';
import type { Weighed } from './weighing.js';

/** What one function of the partition of unity in time holds of an estimate, with signs. */
export interface Share {
  time: number;
  readonly vertices: Float64Array;
}

/** One step's part in a goal's estimate. */
export interface Localised {
  readonly space: number;
  readonly time: number;
  readonly byEstimator: Readonly<Partial<Record<Weighed['name'], number>>>;
  /** One for dG(0). For cG(1), those of the hats at the step's start and end. */
  readonly shares: readonly Share[];
  /** The size of all that was summed. */
  readonly magnitude: number;
}

const HATS = { dG0: [(): number => 1], cG1: [(share: number): number => 1 - share, (share: number): number => share] };

/**
 * What a weight holds in the space of the solution tests the error in time. The rest tests that in space, and is shared among
 * the vertices. `readings` are the step's shares of the reductions, by the solution's own rule and by the enriched one.
 */
export function localise(
  { method, tracks }: Run,
  slab: Slab,
  estimators: readonly Weighed[],
  readings: readonly Float64Array[],
): Localised {
  const { size, discretisation } = slab.space(true);
  const hats = HATS[method.timePartition ?? 'dG0'];
  const isJoint = method.indicators === 'joint';
  const factor = method.residual === 'full' ? 0.5 : 1;
  const perUnknown = hats.map(() => new Float64Array(size));
  const times = hats.map(() => 0);
  const byEstimator: Partial<Record<Weighed['name'], number>> = {};
  let [space, time, magnitude] = [0, 0, 0];
  const addTime = (amount: number, node: number): void => {
    time += amount;
    hats.forEach((hat, h) => (times[h] += hat(node) * amount));
  };

  for (const { name, products, slopes } of estimators) {
    const before = space + time;
    for (const [residual, weight] of products) {
      const held = slab.into(true, slab.into(false, weight));
      tracks.enriched.rule.nodes.forEach((node, stage) => {
        const start = stage * size;
        let [low, all, sizes] = [0, 0, 0];
        for (let k = start; k < start + size; k++) {
          low += residual[k] * held[k];
          all += residual[k] * weight[k];
          sizes += Math.abs(residual[k] * weight[k]);
        }
        addTime(factor * low, node);
        space += factor * (all - low);
        magnitude += factor * sizes;
        hats.forEach((hat, h) => {
          const [target, scale, kept] = [perUnknown[h], factor * hat(node), Number(!isJoint)];
          for (let i = 0, k = start; i < size; i++, k++)
            target[i] += scale * residual[k] * (weight[k] - kept * held[k]);
        });
      });
    }
    [tracks.low, tracks.enriched].forEach(({ rule }, k) =>
      rule.nodes.forEach((node, stage) =>
        addTime((k === 0 ? -factor : factor) * dot(slopes, readings[k].subarray(stage * slopes.length)), node),
      ),
    );
    byEstimator[name] = space + time - before;
  }
  const shares = perUnknown.map((values, h): Share => ({
    time: times[h],
    vertices: shareAmongVertices(discretisation, values),
  }));
  if (isJoint) shares.forEach((share) => (share.time += space / shares.length));
  return { space, time, byEstimator, shares, magnitude };
}
