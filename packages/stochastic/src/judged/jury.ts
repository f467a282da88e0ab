import { errorBar, examine, type Finding, type Observation } from '@x/dwr';
import { refine, type Mesh } from '@x/mesh';
import { modelErrorsOf, scatteredPoints, type ModelError, type Surrogate } from '@x/sparse-grid';
import type { RandomProblem } from '../random-problem.js';
import { atSample } from '../sample-error.js';
import { DISTANCE_MARGIN, sizeOf } from '../shared/mesh-errors.js';

const JUDGES = 32;

/** Scattered samples with bars of their own, against which a surrogate of one goal is held. */
export class Jury {
  solves = 0;
  private readonly judges: number[][];
  private readonly history: Observation[] = [];
  private heard: { readonly mesh: Mesh; readonly own: Mesh; readonly findings: readonly Finding[] } | undefined;

  constructor(private readonly problem: RandomProblem) {
    this.judges = scatteredPoints(problem.inputs, JUDGES);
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
    return { ...modelErrorsOf(bars)[0], confirmed: confirmed || size <= noise };
  }

  /** For a mesh that its method sees no cause to refine: the judges move to its halves, to see their own errors fall. */
  confirm(mesh: Mesh): void {
    if (this.heard?.own === mesh)
      this.hear(mesh, refine(mesh, new Uint8Array(mesh.cellCount).fill(mesh.dimension)).mesh);
  }

  private hear(mesh: Mesh, own: Mesh): Finding[] {
    const { problem, judges } = this;
    const findings = judges.map((values) =>
      atSample(problem, values, () => examine(problem.at(values), own, problem.mesh)[0]),
    );
    const mean = (read: (finding: Finding) => number): number =>
      findings.reduce((sum, finding) => sum + read(finding), 0) / JUDGES;
    this.history.push({ value: mean(({ value }) => value), size: mean(sizeOf), noise: mean(({ noise }) => noise) });
    this.heard = { mesh, own, findings };
    this.solves += JUDGES;
    return findings;
  }
}
