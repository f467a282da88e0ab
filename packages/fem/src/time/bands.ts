import type { Scalar } from '@x/expr';
import { nodesOf, polynomialDegree, rewrite, stepLimits, timeBreaks, type StepLimit } from '@x/expr/internal';
import { parameter, TIME } from '../problem/symbols.js';

/** Within a range of values: the bands in which a formula changes fast, with the most that the value may move there. */
export type Bands = (low: number, high: number) => StepLimit[];

/** Of the range. No step passes over a wider band unseen. */
const NARROW = 1 / 32;
/** Of the range. A jump before a step's first stage looks the same to every rule, so it is passed in moves this small. */
const AT_JUMP = 1e-8;

/** Finds peaks such as a latent heat, as pulses are found in time. Polynomials have none. */
export function narrowBands(formulas: readonly Scalar[], value: Scalar): Bands | undefined {
  const operands = nodesOf(formulas, true).flatMap(({ variable }) =>
    variable && 'operand' in variable ? variable.operand : [],
  );
  let others = 0;
  const mark = parameter('watched');
  const marked = rewrite([...formulas, ...operands], (node) => (node === value ? mark : undefined));
  const laws = rewrite(marked, (node) =>
    node === mark ? TIME : node.variable && parameter(`other ${others++}`),
  ).filter((law) => !Number.isFinite(polynomialDegree(law, ({ kind }) => Number(kind === 'time'))));
  if (laws.length === 0) return undefined;
  return (low, high) => {
    const found = timeBreaks(laws, low, high).sort((a, b) => a.time - b.time);
    const breaks = found.map(({ time }) => time);
    const width = AT_JUMP * (high - low);
    const jumps = found.flatMap(({ time, isJump }) => (isJump ? { from: time, to: time + width, step: width } : []));
    const between = breaks.slice(1).map((to, k) => ({ from: breaks[k], to, step: (to - breaks[k]) / 2 }));
    // Two switches at one value enclose no band.
    const rounding = 1e-12 * Math.max(Math.abs(low), Math.abs(high));
    return [...jumps, ...between, ...stepLimits(laws, [low, ...breaks, high])].filter(
      ({ step }) => step > rounding && step < NARROW * (high - low),
    );
  };
}
