import { countDofs } from '@x/fem/internal';
import type { Tolerance } from '@x/sparse-grid';
import { withModelErrors } from '@x/sparse-grid/internal';
import type { RandomProblem } from '../random-problem.js';
import type { CollocationOptions, MeshEstimate } from '../shared/collocation.js';
import { firstRefinements } from '../shared/first-refinements.js';
import { isMet, zeroMean } from '../tolerances.js';
import { Jury } from './jury.js';
import { proposalsOf, type Proposal, type Steering } from './proposals.js';

export interface JudgedOptions extends Pick<CollocationOptions, 'signal' | 'onCycle'> {
  readonly tolerance: Tolerance;
  /** Of all samples together, by default two million; and on one mesh, by default 1,000. */
  readonly limits?: { readonly dofs?: number; readonly samples?: number };
}

/** A cycle is judged once the unknowns have grown by this. */
const GROWTH = 1.5;
/** Twice this is still within the Gauss rules. */
const MOST_DEGREE = 30;
/** A method that sees less than this share of the bar, on so many cycles in a row, refines in vain. */
const [BLIND_SHARE, BLIND_CYCLES] = [1e-3, 3];
const EXACT = { error: 0, modelError: 0, varianceError: 0, sobolError: 0, surrogateError: 0, roughIn: [] };

function judged(
  problem: RandomProblem,
  jury: Jury,
  proposal: Proposal,
  solves: number,
): MeshEstimate & { confirmed: boolean } {
  const { mesh, value, discrete, spacePart, hidden } = proposal;
  const surrogate = proposal.surrogate();
  const { mean, rms, confirmed } = jury.judge(surrogate, mesh);
  const output = { ...EXACT, mean: value, variance: surrogate.variance[0], correction: value - discrete - spacePart };
  const bare = {
    status: 'running',
    warnings: [],
    samples: solves + jury.solves,
    outputs: [output],
    surrogate,
  } as const;
  const error = { mean: Math.max(mean, hidden) + Math.abs(value - surrogate.mean[0]), rms: Math.max(rms, 2 * hidden) };
  const widened = withModelErrors(bare, [error]);
  // The judges do not tell the mesh's share from the rest.
  const outputs = [{ ...widened.outputs[0], modelError: 0 }];
  return { ...widened, outputs, mesh, dofs: countDofs(problem.centre, mesh), spaceParts: [spacePart], confirmed };
}

/** Runs either paper's method on a problem of one goal, until a bar from scattered samples meets the tolerance. */
export async function judgedRun(
  given: RandomProblem,
  steering: Steering,
  options: JudgedOptions,
): Promise<MeshEstimate> {
  const { tolerance, signal, onCycle, limits: { dofs = 2e6, samples = 1000 } = {} } = options;
  const [goal, ...others] = given.centre.goalNames;
  if (others.length > 0) throw new RangeError('The methods of the papers serve one goal');
  const { mesh: first, unresolved } = firstRefinements(given);
  const problem = { ...given, mesh: first };
  const jury = new Jury(problem);
  let [judgedAt, solves, blindCycles] = [0, 0, 0];
  let before: Proposal | undefined;
  let best: MeshEstimate | undefined;
  for (const proposal of proposalsOf(problem, steering)) {
    solves += proposal.solves - (before?.mesh === proposal.mesh && 'products' in steering ? before.solves : 0);
    before = proposal;
    // Lets timers and events run, so that the signal can fire.
    if (signal) await new Promise((resume) => setTimeout(resume));
    const limit =
      (signal?.aborted && 'the run was interrupted') ||
      (proposal.dofs >= dofs && `the limit of ${dofs} unknowns in all samples was reached`) ||
      (proposal.degree >= MOST_DEGREE &&
        `the chaos has reached degree ${MOST_DEGREE}; the goal may not be smooth in the parameters`) ||
      (proposal.solves >= samples &&
        `the limit of ${samples} samples on one mesh was reached; the goal may not be smooth in the parameters`);
    if (!limit && proposal.dofs < GROWTH * judgedAt) continue;
    judgedAt = proposal.dofs;
    const heard = judged(problem, jury, proposal, solves);
    const lacksProof = !heard.confirmed && isMet(tolerance, heard.outputs[0]);
    if (lacksProof) jury.confirm(proposal.mesh);
    const { confirmed, ...estimate } = lacksProof ? judged(problem, jury, proposal, solves) : heard;
    const [output] = estimate.outputs;
    const isDone = confirmed && isMet(tolerance, output);
    const isZero =
      typeof tolerance !== 'number' &&
      Math.abs(output.mean) <= output.error &&
      output.error <= 1e-3 * Math.sqrt(output.variance);
    blindCycles = proposal.seen < BLIND_SHARE * output.error ? blindCycles + 1 : 0;
    const blindness =
      blindCycles >= BLIND_CYCLES &&
      'scattered samples show an error that the points of the method miss; remove "method.steering"';
    const reason = isDone ? unresolved : isZero ? zeroMean(goal) : limit || blindness;
    if (!best || isDone || isZero || output.error < best.outputs[0].error) best = estimate;
    const cycle: MeshEstimate = reason
      ? { ...best, samples: estimate.samples, status: 'limit', reason }
      : { ...estimate, status: isDone ? 'converged' : 'running' };
    onCycle?.(cycle);
    if (cycle.status !== 'running') return cycle;
  }
  throw new Error('The method ended without a result');
}
