import { highestDegree, total } from '@x/fem/internal';
import { refine } from '@x/mesh';
import { grow } from '@x/mesh/internal';
import { KEPT, type Findings } from '../estimate/backward.js';
import type { Verdict } from '../estimate/verdict.js';
import { changed, deepened, levelsPerSplit } from '../grid/depths.js';
import { graded, halved, shortestStep, type Step } from '../grid/step.js';
import type { Run } from '../run.js';
import { balance, type Demand, type Leeway, type Wish } from './balance.js';
import type { Need } from './slabs.js';
import { withoutCostlyTransfers } from './transfers.js';

/** By about this factor at most, the work grows in a cycle. */
const GROWTH = 5;
/** A cycle aims at this share of a tolerance, and lowers the indicators by enough to confirm the bar. */
const [AIM, LEAST_FALL] = [0.6, 3];
/** A step at a border is singular if its error is this many times its neighbour's. */
const SPIKE = 4;
const MOST_GRADING = 8;
/** The cells that one more halving at a vertex adds, by dimension. */
const RING = [2, 18, 300];

/** The size of its indicators that a goal aims at next. The way is spread evenly over as few cycles as their growth permits. */
function aimOf(
  { problem, tracks, slabs }: Run,
  { size, bar, target, isMet, obstacle, history, singularities }: Verdict,
  effort: number,
): number {
  const perSize = bar.confirmed ? (bar.error - singularities.doubt - history[history.length - 1].noise) / size : 1.2;
  const wanted = (AIM * target) / perSize;
  // A goal that is content may give way, as long as its bar stays confirmed.
  const confirming = Math.max(...history.map((earlier) => earlier.size)) / (KEPT * 2 * LEAST_FALL);
  if (isMet || obstacle) return Math.max(Math.min(wanted / 2, confirming), size);
  const degree = highestDegree(problem);
  const strongest = GROWTH ** (1 / (slabs.root.dimension / (2 * degree) + 1 / (2 * tracks.low.rule.nodes.length - 1)));
  const needed = Math.max(size / wanted, LEAST_FALL);
  const fall = needed < Infinity ? needed ** (1 / Math.ceil(Math.log(needed) / Math.log(strongest))) : strongest;
  return size / Math.max(fall, LEAST_FALL) ** effort;
}

function demandsOf(
  steps: readonly Step[],
  { indicators }: Findings,
  verdicts: readonly Verdict[],
  weights: readonly number[],
): Demand[] {
  const ofSteps = new Float64Array(steps.length).map((_, m) =>
    Math.max(...weights.map((weight, g) => weight * indicators.steps[g][m])),
  );
  const stretches = indicators.stretches.toReversed();
  const work = total(stretches.map(({ count, depths }) => count * depths.length));
  // What linearising does not explain has no place. Spread evenly, it calls for uniform refinement.
  const placeless =
    Math.max(...verdicts.map(({ remainder, size }, g) => weights[g] * Math.max(0, 2 * Math.abs(remainder) - size))) /
    (2 * work);
  const isSingular = steps.map(
    ({ opens, closes }, m) => opens !== (closes !== undefined) && ofSteps[m] > SPIKE * ofSteps[opens ? m + 1 : m - 1],
  );
  return stretches.map((stretch) => {
    const { first, count, depths, cells, spent } = stretch;
    const ofCells = new Float64Array(depths.length);
    weights.forEach((weight, g) =>
      cells[g].forEach((error, cell) => (ofCells[cell] = Math.max(ofCells[cell], weight * error + placeless * count))),
    );
    for (const cell of spent) ofCells[cell] = 0;
    return {
      stretch,
      steps: steps.slice(first, first + count),
      ofSteps: ofSteps.slice(first, first + count).map((error) => error + placeless * depths.length),
      ofCells,
      isSingular: isSingular.slice(first, first + count),
    };
  });
}

/** By vertex of the first mesh, how many more halvings pay where the error has been seen to fall slowly; and one to measure a suspect. */
function gradingOf(
  { problem, slabs }: Run,
  { stretch }: Demand,
  { threshold }: Wish,
  verdicts: readonly Verdict[],
  weights: readonly number[],
): Uint8Array {
  const degree = highestDegree(problem);
  const grading = new Uint8Array(stretch.levels.length);
  verdicts.forEach(({ singularities: { rates, factors, suspicions } }, g) =>
    rates.forEach((rate, vertex) => {
      const share = (weights[g] * stretch.corners[g][vertex]) / (threshold * RING[slabs.root.dimension - 1]);
      if (suspicions[vertex] * share > 1) grading[vertex] ||= 1;
      if (!(rate < degree + 0.5)) return;
      const worth = share * factors[vertex] * (1 - 2 ** -rate);
      grading[vertex] = Math.max(grading[vertex], Math.min(Math.floor(Math.log2(worth) / rate), MOST_GRADING));
    }),
  );
  return grading;
}

/** The default plan. An `effort` below 1 goes only part of the way. */
export function planByGain(
  run: Run,
  steps: readonly Step[],
  findings: Findings,
  verdicts: readonly Verdict[],
  leeway: Leeway,
  effort: number,
): Need[] {
  const { root } = run.slabs;
  const weights = verdicts
    .map((verdict) => verdict.size / (verdict.size - verdict.singularities.excess) / aimOf(run, verdict, effort))
    .map((weight) => (weight < Infinity ? weight : 0));
  const demands = demandsOf(steps, findings, verdicts, weights);
  const shortest = shortestStep(run.time);
  const needs = balance(run, demands, leeway).map((wish, d): Need => {
    const demand = demands[d];
    const { stretch, isSingular } = demand;
    for (const cell of stretch.spent) wish.splits[cell] = 0;
    for (const cell of stretch.fragile) wish.splits[cell] = Math.max(0, wish.splits[cell]);
    const { mesh, depths } = grow(root, changed(stretch.depths, wish.splits, levelsPerSplit(root)));
    const grading = new Uint8Array(mesh.vertexCount);
    if (stretch.spent.length === 0) grading.set(gradingOf(run, demand, wish, verdicts, weights));
    return {
      depths: grading.some(Boolean)
        ? deepened(depths, refine(mesh, new Uint8Array(mesh.cellCount), { grading }))
        : depths,
      steps: demand.steps.flatMap((step, m) => {
        const wanted = Math.max(wish.halvings[m], Number(findings.failed.has(stretch.first + m)));
        const count = Math.min(wanted, Math.floor(Math.log2(step.size / shortest)));
        return isSingular[m] ? graded(step, count, !step.opens) : halved(step, count);
      }),
    };
  });
  return withoutCostlyTransfers(demands, needs);
}
