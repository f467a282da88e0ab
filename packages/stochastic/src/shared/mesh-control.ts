import { SharedMesh, type Verdict } from '@x/dwr/internal';
import { refineUniformly } from '@x/mesh/internal';
import type { Runner } from '@x/runner';
import { scatteredPoints } from '@x/sparse-grid/internal';
import type { RandomProblem } from '../random-problem.js';
import { firstRefinements } from './first-refinements.js';
import { barsOf, errorsOf, sizeOf, withRareErrors, type MeshErrors } from './mesh-errors.js';
import { Samples } from './samples.js';
import { weighted, witnessesAmong, type Witness } from './witnesses.js';

/** So many samples steer the mesh at first, and so many others judge it. */
const [LEADERS, JUDGES] = [4, 16];

const pointsOf = (samples: readonly Witness[]): (readonly number[])[] => samples.map(({ point }) => point);

const worstOf = <Item>(items: readonly Item[], size: (item: Item) => number): Item =>
  items.reduce((worst, item) => (size(item) > size(worst) ? item : worst));

/**
 * Adapts one mesh to all samples. A few leaders steer it. It would flatter them, so its bar comes from judges that have
 * had no say, and from witnesses of rare parts of the range; the worst of a jury that it fails becomes a leader.
 */
export class MeshControl {
  /** On the mesh that was last found good enough. */
  inUse: Samples;
  private finest: Samples;
  /** On the meshes before that one that may yet be used, from the coarsest on. */
  private coarser: Samples[] = [];
  private readonly shared: SharedMesh;
  /** A scattered one has the weight 1. */
  private readonly leaders: Witness[];
  /** By goal. */
  private witnesses: readonly (readonly Witness[])[];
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
    this.leaders = scatteredPoints(problem.inputs, LEADERS).map((point) => ({ point, weight: 1 }));
    this.witnesses = problem.centre.goalNames.map(() => []);
    this.bias = problem.centre.goalNames.map(() => 1.5);
  }

  /** By the leaders alone, as a first guess. */
  async roughErrors(signal?: AbortSignal): Promise<MeshErrors> {
    await this.judge(
      this.bias.map(() => Infinity),
      signal,
    );
    return this.errorsOn(this.finest, pointsOf(this.leaders), signal);
  }

  /** Refines until each goal's mean error is within its budget, or cannot be. */
  async reach(budgets: readonly number[], mostDofs: number, signal?: AbortSignal): Promise<MeshErrors> {
    for (;;) {
      await this.judge(budgets, signal);
      if (this.verdicts.every(({ met, obstacle }) => met || obstacle)) {
        const found = await this.hearJury(signal);
        const failed = [...budgets.keys()].filter(
          (g) => found.errors[g].mean > budgets[g] && !this.verdicts[g].obstacle,
        );
        if (failed.length === 0)
          return this.obstacle ? { ...found, shortfall: this.obstacle } : this.stepBack(found, budgets, signal);
        await this.promote(failed, found, signal);
        await this.judge(budgets, signal);
        if (this.verdicts.every(({ met, obstacle }) => met || obstacle)) return { ...found, shortfall: this.obstacle };
      }
      const depths = this.shared.refine(mostDofs, this.isFirstMesh && (await this.isRightByChance(signal)));
      this.isFirstMesh = false;
      if (!depths) {
        const shortfall = `the next mesh would pass the limit of ${mostDofs} unknowns`;
        return { ...(await this.hearJury(signal)), shortfall };
      }
      this.coarser.push(this.finest);
      this.finest = this.finest.onRefinement(this.shared.mesh, depths);
    }
  }

  /** A grid sees more of the parameters than a jury does. Its samples that stand out are heard too, and with later juries. */
  async hearWitnesses(found: MeshErrors, signal?: AbortSignal): Promise<MeshErrors> {
    this.witnesses = witnessesAmong(this.inUse.all, this.problem.inputs, found);
    // Only these witnesses would speak for the coarser meshes, which others may have ruled out.
    this.coarser = this.inUse === this.finest ? [] : this.coarser.slice(this.coarser.indexOf(this.inUse));
    return this.withWitnesses(this.inUse, await this.errorsOn(this.inUse, this.judges, signal), signal);
  }

  /** Halves all cells for a trial. If the leaders' values move by more than their indicators allow, none is to be trusted. */
  private async isRightByChance(signal: AbortSignal | undefined): Promise<boolean> {
    const [samples, leaders] = [this.finest, pointsOf(this.leaders)];
    const { mesh } = samples;
    if (!this.shared.isSmall || mesh.dimension === 3) return true;
    const halved = refineUniformly(mesh);
    const finer = await samples.onRefinement(halved.mesh, halved.depths).values(leaders, signal);
    return (await samples.findings(leaders, signal)).some((own, k) =>
      own.some((finding, g) => Math.abs(finer[k][g] - finding.value) > sizeOf(finding) + 2 * finding.noise),
    );
  }

  private async judge(budgets: readonly number[], signal: AbortSignal | undefined): Promise<void> {
    const tolerances = budgets.map((budget, g) => budget / this.bias[g]);
    const findings = await this.finest.findings(pointsOf(this.leaders), signal);
    this.verdicts = this.shared.judge(
      findings.map((own, k) => own.map((finding) => weighted(finding, this.leaders[k].weight))),
      tolerances,
    );
  }

  /**
   * The coarsest mesh that meets the budgets. Indicators add up without their signs, so a coarser mesh is often far better
   * than its own bar says. Its distance from the finest one shows that, and samples on it are cheaper.
   */
  private async stepBack(
    onFinest: MeshErrors,
    budgets: readonly number[],
    signal: AbortSignal | undefined,
  ): Promise<MeshErrors> {
    const fits = ({ errors }: MeshErrors): boolean => errors.every(({ mean }, g) => mean <= budgets[g]);
    const scattered = pointsOf(this.leaders.filter(({ weight }) => weight === 1));
    for (const samples of this.coarser) {
      if (!fits(await this.errorsOn(samples, scattered, signal))) continue;
      const found = await this.withWitnesses(samples, await this.errorsOn(samples, this.judges, signal), signal);
      if (!fits(found)) continue;
      this.inUse = samples;
      return found;
    }
    return onFinest;
  }

  private async errorsOn(
    samples: Samples,
    points: readonly (readonly number[])[],
    signal: AbortSignal | undefined,
  ): Promise<MeshErrors> {
    return errorsOf(await this.finest.findings(points, signal), this.verdicts, await samples.values(points, signal));
  }

  private async withWitnesses(
    samples: Samples,
    found: MeshErrors,
    signal: AbortSignal | undefined,
  ): Promise<MeshErrors> {
    const errors = [...found.errors];
    for (const [g, witnesses] of this.witnesses.entries()) {
      const points = pointsOf(witnesses);
      const bars = barsOf(
        await this.finest.findings(points, signal),
        this.verdicts,
        await samples.values(points, signal),
      );
      errors[g] = withRareErrors(
        errors[g],
        bars.map((own) => own[g]),
        witnesses.map(({ weight }) => weight),
      );
    }
    return { ...found, errors };
  }

  private get obstacle(): string | undefined {
    return this.verdicts.find(({ obstacle }) => obstacle)?.obstacle;
  }

  private get judges(): number[][] {
    return scatteredPoints(this.problem.inputs, JUDGES, JUDGES * (this.juries + 1));
  }

  private async hearJury(signal: AbortSignal | undefined): Promise<MeshErrors> {
    const found = await this.withWitnesses(this.finest, await this.errorsOn(this.finest, this.judges, signal), signal);
    this.inUse = this.finest;
    this.bias = found.errors.map(({ mean }, g) => mean / this.verdicts[g].error || 1);
    return found;
  }

  /** For each of these goals, the sample that adds most to its bar. */
  private async promote(
    goals: readonly number[],
    { errors }: MeshErrors,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    for (const g of goals) {
      const heard = [
        ...this.judges.map((point) => ({ point, weight: 1 })),
        ...this.witnesses[g].map(({ point, weight }) => ({ point, weight: JUDGES * weight })),
      ];
      const findings = await this.finest.findings(pointsOf(heard), signal);
      const worst = heard[worstOf([...heard.keys()], (k) => heard[k].weight * sizeOf(findings[k][g]))];
      if (!this.leaders.some(({ point }) => point.join() === worst.point.join())) this.leaders.push(worst);
    }
    this.juries++;
    await this.judge(
      errors.map(() => Infinity),
      signal,
    );
    this.bias = errors.map(({ mean }, g) => mean / this.verdicts[g].error || 1);
  }
}
