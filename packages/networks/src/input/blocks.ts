import { stepLimits, timeBreaks, type StepLimit, type TimeBreak } from '@x/expr/internal';
import { Topology } from '../topology/topology.js';
import { isOpenAt, signalsOf, type Controls } from './controls.js';
import type { Goals } from './goals.js';
import type { Layout } from './layout.js';
import { refuse } from './quantities.js';

/** As in the paper, where a day has blocks of 4 h. */
const LEAST_BLOCKS = 6;
const MOST_BLOCKS = 20_000;
/** Of the horizon. Times closer than this count as one. */
export const TIME_RESOLUTION = 1e-11;

/** A stretch of time with smooth data and fixed valves. Each pipe has one model in it. */
export interface Block {
  readonly start: number;
  readonly end: number;
  readonly topology: Topology;
  /** Whether a valve switches or data jump at its start. */
  readonly startsWithJump: boolean;
}

function bordersOf(breaks: readonly TimeBreak[], start: number, end: number): TimeBreak[] {
  const gap = 100 * TIME_RESOLUTION * (end - start);
  const borders: TimeBreak[] = [{ time: start, isJump: false }];
  for (const next of breaks.filter(({ time }) => time >= start && time < end - gap).sort((a, b) => a.time - b.time)) {
    const last = borders[borders.length - 1];
    if (next.time - last.time > gap) borders.push(next);
    else if (next.isJump) borders[borders.length - 1] = { ...last, isJump: true };
  }
  if (borders.length > MOST_BLOCKS)
    refuse(['time'], `The data have more than ${MOST_BLOCKS} kinks or jumps`, 'Thin out the schedules.');
  return [...borders, { time: end, isJump: false }];
}

/** A stationary problem has one block without length. */
export function divideTime(
  layout: Layout,
  controls: Controls,
  { reductions }: Goals,
  [start, end]: readonly number[],
): { blocks: Block[]; stepLimits: StepLimit[] } {
  const signals = signalsOf(controls);
  const formulas = [...signals.flatMap((signal) => signal.formulas), ...reductions.map(({ formula }) => formula)];
  const kinks = [...signals.flatMap(({ times }) => times), ...reductions.map(({ time }) => time)];
  const switches = [...controls.valves.values()].flatMap((valve) =>
    valve.switches.filter(({ time, isOpen }, k) => time > start && isOpen !== (valve.switches[k - 1]?.isOpen ?? true)),
  );
  const borders = bordersOf(
    [
      ...Array.from(new Set(kinks), (time) => ({ time, isJump: false })),
      ...switches.map(({ time }) => ({ time, isJump: true })),
      ...timeBreaks(formulas, start, end),
    ],
    start,
    end,
  );

  const topologies = new Map<string, Topology>();
  const topologyAt = (time: number, since: number): Topology => {
    const closed = [...controls.valves].flatMap(([link, valve]) => (isOpenAt(valve, time) ? [] : link));
    const key = closed.join();
    const topology =
      topologies.get(key) ?? new Topology(layout, controls, new Set(closed), since > start ? since : undefined);
    topologies.set(key, topology);
    return topology;
  };
  const blocks = borders.slice(1).flatMap(({ time: to }, k) => {
    const { time: from, isJump } = borders[k];
    const count = Math.ceil((LEAST_BLOCKS * (to - from)) / (end - start) - 1e-9) || 1;
    const topology = topologyAt((from + to) / 2, from);
    const timeAt = (part: number): number => (part === count ? to : from + ((to - from) * part) / count);
    return Array.from({ length: count }, (_, part) => ({
      start: timeAt(part),
      end: timeAt(part + 1),
      topology,
      startsWithJump: isJump && part === 0,
    }));
  });
  const times = borders.map(({ time }) => time);
  return { blocks, stepLimits: stepLimits(formulas, times) };
}
