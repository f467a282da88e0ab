import type { TimeFeatures } from '@x/fem/internal';
import { halves, shortestStep, type Step } from './step.js';

const DEFAULT_STEPS = 8;

/** Even steps between the borders. Unless their number is given, they are halved until they follow the data. */
export function firstSteps(
  { borders, limits }: TimeFeatures,
  depths: Uint8Array,
  given: number | undefined,
  followsData: boolean,
): Step[] {
  const [start, end] = [borders[0].time, borders[borders.length - 1].time];
  const shortest = shortestStep({ start, end });
  const follow = (step: Step, active: typeof limits): Step[] => {
    const own = active.filter(({ from, to, step: most }) => {
      const distance = Math.max(from - step.start - step.size, step.start - to);
      // Steps grow gradually away from a pulse, since no rule sees a tail that ends before a long step's first stage.
      return (distance < -shortest ? most : 2 * most + distance) < 0.999 * step.size;
    });
    return own.length === 0 || step.size < 4 * shortest ? [step] : halves(step).flatMap((half) => follow(half, own));
  };
  return borders.slice(1).flatMap(({ time, isJump }, k) => {
    const from = borders[k].time;
    const count = Math.max(1, Math.ceil(((given ?? DEFAULT_STEPS) * (time - from)) / (end - start) - 1e-9));
    const size = (time - from) / count;
    const closes = { time, dataTime: isJump ? time - shortest / 100 : time };
    return Array.from({ length: count }, (_, m): Step => ({
      start: from + m * size,
      size,
      depths,
      opens: m === 0,
      closes: m === count - 1 ? closes : undefined,
    })).flatMap((step) => (followsData ? follow(step, limits) : step));
  });
}
