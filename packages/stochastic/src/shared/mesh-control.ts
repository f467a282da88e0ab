import { SharedMesh, type Finding, type Verdict } from '@x/dwr';
import { refine } from '@x/mesh';
import type { Runner } from '@x/runner';
import { scatteredPoints, type Estimate } from '@x/sparse-grid';
import type { RandomProblem } from '../random-problem.js';
import { firstRefinements } from './first-refinements.js';
import { errorsOf, sizeOf, type MeshErrors } from './mesh-errors.js';
import { Samples } from './samples.js';

/** So many samples steer the mesh at first, and so many others judge it. */
const [LEADERS, JUDGES] = [4, 16];
/** The grid may find the higher degree to matter this many times more than the judges did, by chance. */
const CHANCE = 2;

interface Jury {
  readonly found: MeshErrors;
  readonly judges: readonly number[][];
  readonly findings: readonly Finding[][];
}

const worstOf = <Item>(items: readonly Item[], size: (item: Item) => number): Item =>
  items.reduce((worst, item) => (size(item) > size(worst) ? item : worst));

/**
 * Adapts one mesh to all samples. A few leaders steer it. It would flatter them, so its bar comes from judges that have
 * had no say; the worst of a jury that it fails becomes a leader.
 */
export class MeshControl {
  /** On the mesh that was last found good enough. */
  inUse: Samples;
  private finest: Samples;
  /** On the meshes before that one that may yet be used, from the coarsest on. */
  private coarser: Samples[] = [];
  private readonly shared: SharedMesh;
  private readonly leaders: (readonly number[])[];
  private juries = 0;
  private isFirstMesh = true;
  /** By goal, the judges' bar over the leaders'. */
  private bias: number[];
  private verdicts: readonly Verdict[] = [];

  constructor(
    private readonly problem: RandomProblem,
    runner: Runner,
  ) {
    const { mesh, chain } = firstRefinements(problem);
    this.inUse = this.finest = new Samples(runner, mesh, chain);
    this.shared = new SharedMesh(problem.centre, mesh);
    this.leaders = scatteredPoints(problem.inputs, LEADERS);
    this.bias = problem.centre.goalNames.map(() => 1.5);
  }

  /** By the leaders alone, as a first guess. */
  async roughErrors(signal?: AbortSignal): Promise<MeshErrors> {
    await this.judge(
      this.bias.map(() => Infinity),
      signal,
    );
    return errorsOf(await this.finest.findings(this.leaders, signal), this.verdicts);
  }

  /** Refines until each goal's mean error is within its budget, or cannot be. */
  async reach(budgets: readonly number[], mostDofs: number, signal?: AbortSignal): Promise<MeshErrors> {
    for (;;) {
      await this.judge(budgets, signal);
      if (this.verdicts.every(({ met, obstacle }) => met || obstacle)) {
        const jury = await this.hearJury(signal);
        const { found, judges, findings } = jury;
        const failed = [...budgets.keys()].filter(
          (g) => found.errors[g].mean > budgets[g] && !this.verdicts[g].obstacle,
        );
        if (failed.length === 0)
          return this.obstacle ? { ...found, shortfall: this.obstacle } : this.stepBack(jury, budgets, signal);
        await this.promote(
          failed.map((g) => judges[worstOf([...judges.keys()], (k) => sizeOf(findings[k][g]))]),
          found,
          signal,
        );
        await this.judge(budgets, signal);
        if (this.verdicts.every(({ met, obstacle }) => met || obstacle)) return { ...found, shortfall: this.obstacle };
      }
      const depths = this.shared.refine(mostDofs, this.isFirstMesh && (await this.isRightByChance(signal)));
      this.isFirstMesh = false;
      if (!depths) {
        const shortfall = `the next mesh would pass the limit of ${mostDofs} unknowns`;
        return { ...(await this.hearJury(signal)).found, shortfall };
      }
      this.coarser.push(this.finest);
      this.finest = this.finest.onRefinement(this.shared.mesh, depths);
    }
  }

  /** A grid sees more of the parameters than a jury does. If the higher degree matters more there, so does the mesh. */
  async widenedBy({ outputs }: Estimate, found: MeshErrors, signal?: AbortSignal): Promise<MeshErrors> {
    const count = found.errors.length;
    const factors = found.gains.map((gain, g) => {
      const { mean, variance } = outputs[count + g];
      // A gain that is far below the bar says nothing about it.
      return Math.max(1, Math.hypot(mean, Math.sqrt(variance)) / (CHANCE * Math.max(gain, found.errors[g].rms)) || 1);
    });
    if (factors.every((factor) => factor === 1)) return found;
    const errors = found.errors.map(({ mean, rms }, g) => ({ mean: factors[g] * mean, rms: factors[g] * rms }));
    const widened = { ...found, errors };
    const worst = (g: number): readonly number[] =>
      worstOf(this.inUse.all, (sample) => Math.abs(sample.outputs[count + g])).point;
    this.coarser = this.inUse === this.finest ? [] : this.coarser.slice(this.coarser.indexOf(this.inUse) + 1);
    await this.promote(
      factors.flatMap((factor, g) => (factor > 1 ? [worst(g)] : [])),
      widened,
      signal,
    );
    return widened;
  }

  /** Halves all cells for a trial. If the leaders' values move by more than their indicators allow, none is to be trusted. */
  private async isRightByChance(signal: AbortSignal | undefined): Promise<boolean> {
    const { finest: samples, leaders } = this;
    const { mesh } = samples;
    if (!this.shared.isSmall || mesh.dimension === 3) return true;
    const halved = refine(mesh, new Uint8Array(mesh.cellCount).fill(mesh.dimension));
    const finer = await samples.onRefinement(halved.mesh, halved.depths).values(leaders, signal);
    return (await samples.findings(leaders, signal)).some((own, k) =>
      own.some((finding, g) => Math.abs(finer[k][g] - finding.value) > sizeOf(finding) + 2 * finding.noise),
    );
  }

  private async judge(budgets: readonly number[], signal: AbortSignal | undefined): Promise<void> {
    const tolerances = budgets.map((budget, g) => budget / this.bias[g]);
    this.verdicts = this.shared.judge(await this.finest.findings(this.leaders, signal), tolerances);
  }

  /**
   * The coarsest mesh that meets the budgets. Indicators add up without their signs, so a coarser mesh is often far better
   * than its own bar says. Its distance from the finest one shows that, and samples on it are cheaper.
   */
  private async stepBack(jury: Jury, budgets: readonly number[], signal: AbortSignal | undefined): Promise<MeshErrors> {
    const errorsOn = async (samples: Samples, points: readonly (readonly number[])[]): Promise<MeshErrors> =>
      errorsOf(await this.finest.findings(points, signal), this.verdicts, await samples.values(points, signal));
    const fits = ({ errors }: MeshErrors): boolean => errors.every(({ mean }, g) => mean <= budgets[g]);
    for (const samples of this.coarser) {
      if (!fits(await errorsOn(samples, this.leaders))) continue;
      const found = await errorsOn(samples, jury.judges);
      if (!fits(found)) continue;
      this.inUse = samples;
      return found;
    }
    return jury.found;
  }

  private get obstacle(): string | undefined {
    return this.verdicts.find(({ obstacle }) => obstacle)?.obstacle;
  }

  private async hearJury(signal: AbortSignal | undefined): Promise<Jury> {
    const judges = scatteredPoints(this.problem.inputs, JUDGES, JUDGES * (this.juries + 1));
    const findings = await this.finest.findings(judges, signal);
    this.inUse = this.finest;
    const found = errorsOf(findings, this.verdicts);
    this.bias = found.errors.map(({ mean }, g) => mean / this.verdicts[g].error || 1);
    return { found, judges, findings };
  }

  private async promote(
    points: readonly (readonly number[])[],
    { errors }: MeshErrors,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    for (const point of points)
      if (!this.leaders.some((leader) => leader.join() === point.join())) this.leaders.push(point);
    this.juries++;
    await this.judge(
      errors.map(() => Infinity),
      signal,
    );
    this.bias = errors.map(({ mean }, g) => mean / this.verdicts[g].error || 1);
  }
}
