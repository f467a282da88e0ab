import type { StepLimit } from '@x/expr/internal';
import type { Block } from '../input/blocks.js';
import { LEAST_STEPS } from '../scheme/grid.js';

/** A step may exceed the one before by e to this power, well within what BDF2 is stable for; and fall short by more. */
const [GROWTH, DECLINE] = [0.45, 0.8];
/** Of the horizon. */
const LEAST_STEP = 1e-9;

/** The wanted length of steps, linear between knots. */
interface Knot {
  readonly time: number;
  size: number;
}

function knotsOf({ start, end }: Block, wishes: readonly StepLimit[], least: number): Knot[] {
  const times = [start, end, ...wishes.flatMap(({ from, to }) => [from, to])];
  const sorted = Float64Array.from(new Set(times.filter((time) => time >= start && time <= end))).sort();
  const places = new Map(Array.from(sorted, (time, k) => [time, k]));
  const knots = Array.from(sorted, (time) => ({ time, size: (end - start) / LEAST_STEPS }));
  for (const { from, to, step } of wishes) {
    for (let k = places.get(from) ?? 0; k < knots.length && knots[k].time <= to; k++)
      knots[k].size = Math.min(knots[k].size, Math.max(step, least));
  }
  return knots;
}

/** Equal shares of ∫ dt / size. */
function levelsOf(knots: readonly Knot[]): number[] {
  const pieces = knots.slice(1).map(({ time, size }, k) => {
    const { time: start, size: first } = knots[k];
    const slope = (size - first) / (time - start);
    const isFlat = Math.abs(size - first) < 1e-9 * first;
    return {
      start,
      first,
      slope: isFlat ? 0 : slope,
      count: isFlat ? (time - start) / first : Math.log(size / first) / slope,
    };
  });
  const total = pieces.reduce((sum, { count }) => sum + count, 0);
  const steps = Math.max(LEAST_STEPS, Math.ceil(total - 1e-6));
  const levels: number[] = [];
  for (let step = 1, piece = 0, passed = 0; step < steps; step++) {
    const wanted = (total * step) / steps;
    while (passed + pieces[piece].count < wanted) passed += pieces[piece++].count;
    const { start, first, slope } = pieces[piece];
    levels.push(start + first * (slope === 0 ? wanted - passed : Math.expm1(slope * (wanted - passed)) / slope));
  }
  return [...levels, knots[knots.length - 1].time];
}

/** Levels whose steps meet the wishes and change gradually. A wish without length holds for the step that starts there. */
export function timeGrid(blocks: readonly Block[], wishes: readonly StepLimit[]): Float64Array {
  const [first, last] = [blocks[0].start, blocks[blocks.length - 1].end];
  if (first === last) return Float64Array.of(first);
  const waiting = wishes.toSorted((a, b) => a.from - b.from);
  let active: StepLimit[] = [];
  let next = 0;
  let inherited = Infinity;
  const levels = blocks.map((block) => {
    active = active.filter(({ to }) => to > block.start);
    while (next < waiting.length && waiting[next].from < block.end) active.push(waiting[next++]);
    const knots = knotsOf(block, active, LEAST_STEP * (last - first));
    knots[0].size = Math.min(knots[0].size, inherited);
    for (let k = 1; k < knots.length; k++)
      knots[k].size = Math.min(knots[k].size, knots[k - 1].size + GROWTH * (knots[k].time - knots[k - 1].time));
    for (let k = knots.length - 2; k >= 0; k--)
      knots[k].size = Math.min(knots[k].size, knots[k + 1].size + DECLINE * (knots[k + 1].time - knots[k].time));
    inherited = 2 * knots[knots.length - 1].size;
    return levelsOf(knots);
  });
  return Float64Array.from([first, ...levels.flat()]);
}
