import { errorBar, examine, type Finding, type Observation } from '@x/dwr/internal';
import type { Mesh } from '@x/mesh';
import { refineUniformly } from '@x/mesh/internal';
import type { Surrogate } from '@x/sparse-grid';
import { modelErrorsOf, scatteredPoints, type ModelError } from '@x/sparse-grid/internal';
import type { RandomProblem } from '../random-problem.js';
import { atSample } from '../sample-error.js';
import { DISTANCE_MARGIN, sizeOf, withRareErrors } from '../shared/mesh-errors.js';

const JUDGES = 32;
/** The ends of each parameter are its extremes among so many scattered points. */
const POOL = 4096;

function endsOf({ inputs }: RandomProblem): number[][] {
  const pool = scatteredPoints(inputs, POOL);
  return inputs.flatMap((_, k) =>
    [1, -1].map((side) => pool.reduce((end, point) => (side * point[k] > side * end[k] ? point : end))),
  );
}

/** Scattered samples with bars of their own, against which a surrogate of one goal is held. */
export class Jury {
  solves = 0;
  /** The scattered ones, then the ends, which together stand for as much as one of those. */
  private readonly judges: number[][];
  private readonly history: Observation[] = [];
  private heard: { readonly mesh: Mesh; readonly own: Mesh; readonly findings: readonly Finding[] } | undefined;

  constructor(private readonly problem: RandomProblem) {
    this.judges = [...scatteredPoints(problem.inputs, JUDGES), ...endsOf(problem)];
  }

  /** The surrogate's error, and whether the mesh's share of it rests on observed convergence or on rounding alone. */
  judge(surrogate: Surrogate, mesh: Mesh): ModelError & { readonly confirmed: boolean } {
    const findings = this.heard?.mesh === mesh ? this.heard.findings : this.hear(mesh, mesh);
    const { error, confirmed } = errorBar(this.history);
    const { size, noise } = this.history[this.history.length - 1];
    const safety = (error - noise) / size || 0;
    const bars = findings.map((finding, k) => [
      safety * sizeOf(finding) +
        finding.noise +
        DISTANCE_MARGIN * Math.abs(finding.value - surrogate.evaluate(this.judges[k])[0]),
    ]);
    const atEnds = bars.slice(JUDGES).flat();
    const weights = atEnds.map(() => 1 / (JUDGES * atEnds.length));
    return {
      ...withRareErrors(modelErrorsOf(bars.slice(0, JUDGES))[0], atEnds, weights),
      confirmed: confirmed || size <= noise,
    };
  }

  /** For a mesh that its method sees no cause to refine: the judges move to its halves, to see their own errors fall. */
  confirm(mesh: Mesh): void {
    if (this.heard?.own === mesh) this.hear(mesh, refineUniformly(mesh).mesh);
  }

  private hear(mesh: Mesh, own: Mesh): Finding[] {
    const { problem, judges } = this;
    const findings = judges.map((values) =>
      atSample(problem, values, () => examine(problem.at(values), own, problem.mesh)[0]),
    );
    const mean = (read: (finding: Finding) => number): number =>
      findings.slice(0, JUDGES).reduce((sum, finding) => sum + read(finding), 0) / JUDGES;
    this.history.push({ value: mean(({ value }) => value), size: mean(sizeOf), noise: mean(({ noise }) => noise) });
    this.heard = { mesh, own, findings };
    this.solves += judges.length;
    return findings;
  }
}
