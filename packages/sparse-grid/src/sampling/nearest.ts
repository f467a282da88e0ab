import { siteAt, toInputs, type Distribution } from '../inputs/distribution.js';
import { Sequence } from './sequence.js';

const DRAWS = 4096;
/** Every other draw has one input pushed towards an end, evenly in the logarithm of the probability beyond it. */
const TAIL_SPAN = Math.log(1e10);

const tailLevel = (level: number): number =>
  level < 0.5 ? Math.exp(-2 * level * TAIL_SPAN) / 2 : 1 - Math.exp((1 - 2 * level) * TAIL_SPAN) / 2;

function tailDensity(level: number): number {
  const beyond = 2 * Math.min(level, 1 - level);
  return beyond < Math.exp(-TAIL_SPAN) ? 0 : 1 / (beyond * TAIL_SPAN);
}

function nearest(table: Float64Array, target: Float64Array): number {
  const { length } = target;
  let [best, least] = [0, Infinity];
  for (let first = 0; first < table.length; first += length) {
    let square = 0;
    for (let k = 0; k < length && square < least; k++) square += (table[first + k] - target[k]) ** 2;
    if (square >= least) continue;
    best = first / length;
    least = square;
  }
  return best;
}

/**
 * For each point, roughly the probability of the inputs that are nearer to it than to the others, also far out in the tails;
 * and its distance from the origin of the standard variables.
 */
export function neighbourhoods(
  distributions: readonly Distribution[],
  points: readonly (readonly number[])[],
): { share: number; radius: number }[] {
  const inputs = toInputs(distributions);
  const table = Float64Array.from(points.flatMap((point) => inputs.map((input, k) => input.toStandard(point[k]))));
  const sequence = new Sequence(inputs.length);
  const levels = new Float64Array(inputs.length);
  const shares = points.map(() => 0);
  const draw = (): void => {
    const density = 1 + levels.reduce((sum, level) => sum + tailDensity(level), 0) / inputs.length;
    shares[nearest(table, siteAt(inputs, levels).standard)] += 1 / (DRAWS * density);
  };
  for (let n = 0; n < DRAWS; n++) {
    sequence.point(n, levels);
    draw();
    const pushed = Math.floor((n * inputs.length) / DRAWS);
    levels[pushed] = tailLevel(levels[pushed]);
    draw();
  }
  return shares.map((share, k) => ({
    share,
    radius: Math.hypot(...table.subarray(k * inputs.length, (k + 1) * inputs.length)),
  }));
}
