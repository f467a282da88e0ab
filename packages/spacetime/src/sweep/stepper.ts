import { clock, OutOfTime } from '@x/dwr/internal';
import { SolveError } from '@x/fem';
import { halves, shortestStep, type Step } from '../grid/step.js';
import type { Run } from '../run.js';
import { advanceBetter, advanceLow, endValue, type Stride } from './advance.js';
import type { BandGuard } from './bands.js';
import type { JumpGuard } from './jumps.js';
import type { RoughnessGuard } from './roughness.js';

export interface Care {
  /** Of the iterations of the solutions and of the adjoints, relative to the sizes of the fields. */
  readonly tolerance: number;
  readonly adjointTolerance: number;
  readonly deadline: number;
  readonly jumps?: JumpGuard;
  readonly bands?: BandGuard;
  readonly roughness?: RoughnessGuard;
}

/** Thrown when a sweep should start again, since it may now use finer cells. */
export class TooCoarse extends Error {}

/** Of the horizon. What is faster than this may be stepped over. */
const [SHORTEST_GUARDED, SHORTEST_IN_BAND] = [1e-4, 1e-9];
/** When a planned step has been halved so often, the mesh comes under suspicion. */
const SUSPICIOUS = 7;
const MOST_MESHES_PER_STEP = 12;
/** A sweep is stuck if so many halved steps in a row add less than this share to the time since the start. */
const [CRAWL, LEAST_HEADWAY] = [500, 1e-5];

const describeTime = (time: number): string => `t = ${Number(time.toPrecision(6))}`;

const BLOW_UP = [
  'that the solution blows up there',
  'Check the signs of the terms, and that a coefficient of dt(…) or of the diffusion stays positive; or end the run earlier.',
];
/** A shorter step does not make a jump smaller. */
const AT_BORDER = [
  'a jump there, of the data or from the initial to the Dirichlet values, that is too large for a nonlinear law',
  'Let the data rise over a short time, as with min(1, t / 0.001); and check that a coefficient of dt(…) is positive.',
];

/** No step is short enough. */
export class Breakdown extends SolveError {
  readonly time: number;

  constructor({ start, size, opens }: Step) {
    const [cause, remedy] = opens ? AT_BORDER : BLOW_UP;
    super(
      'diverged',
      `Newton's method fails at ${describeTime(start)}, even with a step of ${size.toPrecision(2)}. The likely cause is ${cause}`,
      remedy,
    );
    this.time = start;
  }
}

const stuck = ({ start, size }: Step): SolveError =>
  new SolveError(
    'diverged',
    `The steps stay as short as ${size.toPrecision(2)} at ${describeTime(start)}. The likely cause is a condition on the solution that switches back and forth there`,
    'Smooth the switch, as with tanh in place of if.',
  );

function explain(error: SolveError, step: Step, isLinear: boolean): SolveError {
  const isBreakdown = error.kind === 'diverged' || (error.kind === 'singular' && !isLinear && !step.opens);
  return isBreakdown
    ? new Breakdown(step)
    : new SolveError(error.kind, `${error.message}, at ${describeTime(step.start)}`, error.suggestion);
}

export function checkClock({ deadline }: Care): void {
  if (clock() > deadline) throw new OutOfTime();
}

export function solveStride(
  run: Run,
  step: Step,
  before: Stride | undefined,
  { tolerance }: Care,
  low = advanceLow(run, step, before, tolerance),
): Stride {
  const { better } = run.tracks;
  return { step, low, better: better && advanceBetter(run, better, step, low, before, tolerance) };
}

/** Undefined if the step is too long. */
function attempt(run: Run, step: Step, halvings: number, before: Stride | undefined, care: Care): Stride | undefined {
  const { time, tracks, slabs, problem } = run;
  const isShortest = step.size < 2 * shortestStep(time);
  try {
    const low = advanceLow(run, step, before, care.tolerance);
    const space = slabs.of(step.depths).space(false);
    if (!before) care.jumps?.begin(space, low.start);
    const exceeds = (share: number): boolean => step.size > share * (time.end - time.start) && !isShortest;
    if (exceeds(SHORTEST_IN_BAND) && care.bands?.allows(slabs.of(step.depths).system(tracks.low), step, low) === false)
      return undefined;
    const jumps = care.jumps?.allows(space, tracks.low.rule, low) === false;
    return jumps && exceeds(SHORTEST_GUARDED) ? undefined : solveStride(run, step, before, care, low);
  } catch (error) {
    if (!(error instanceof SolveError) || error.kind === 'too-large') throw error;
    if (halvings >= SUSPICIOUS && care.roughness?.relent()) throw new TooCoarse();
    if (isShortest || (problem.linear && error.kind === 'singular')) throw explain(error, step, problem.linear);
    return undefined;
  }
}

/** Solves the planned steps in turn. One that fails or is far too long is halved, and one that is far too coarse refined. */
export function* strides(run: Run, planned: readonly Step[], care: Care): Generator<Stride> {
  const pending = planned.map((step) => ({ step, halvings: 0 })).reverse();
  let before: Stride | undefined;
  let refined: { readonly planned: Uint8Array; readonly depths: Uint8Array } | undefined;
  let [longest, meshes] = [Infinity, 0];
  let crawl = { from: run.time.start, steps: 0 };
  for (let next = pending.pop(); next; next = pending.pop()) {
    checkClock(care);
    const { step: plan, halvings } = next;
    const step = refined?.planned === plan.depths ? { ...plan, depths: refined.depths } : plan;
    const stride = step.size > longest ? undefined : attempt(run, step, halvings, before, care);
    if (!stride) {
      pending.push(
        ...halves(plan)
          .map((half) => ({ step: half, halvings: halvings + 1 }))
          .reverse(),
      );
      continue;
    }
    const depths =
      stride.better && care.roughness?.meshFor(run.slabs.of(step.depths), endValue(stride.better), plan.depths);
    if (depths && ++meshes < MOST_MESHES_PER_STEP) {
      refined = { planned: plan.depths, depths };
      pending.push(next);
      continue;
    }
    // After a step has been halved, the next ones grow back gradually, and not while Newton's method struggles.
    longest = halvings > 0 && !step.closes ? (stride.low.wasHard ? 1.001 : 2.001) * step.size : Infinity;
    meshes = 0;
    if (halvings === 0 || step.start - crawl.from > LEAST_HEADWAY * (step.start - run.time.start))
      crawl = { from: step.start, steps: 0 };
    else if (++crawl.steps > CRAWL) throw stuck(step);
    yield (before = stride);
  }
}
