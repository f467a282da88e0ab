import type { Finding } from '@x/dwr/internal';
import type { Mesh } from '@x/mesh';
import type { Runner } from '@x/runner';
import { depthsAsText, unpackFindings, valuesOf, type Task } from './protocol.js';

export interface Sample {
  readonly point: readonly number[];
  readonly outputs: readonly number[];
}

/** The samples on one mesh. None is computed twice. */
export class Samples {
  private readonly chain: readonly string[];
  private readonly solved = new Map<string, Sample>();
  private readonly examined = new Map<string, Finding[]>();

  /** The `tally` counts the solves on all meshes. */
  constructor(
    private readonly runner: Runner,
    readonly mesh: Mesh,
    private readonly refinements: readonly Uint8Array[],
    private readonly tally = { solves: 0 },
  ) {
    this.chain = refinements.map(depthsAsText);
  }

  get count(): number {
    return this.tally.solves;
  }

  get all(): Sample[] {
    return [...this.solved.values()];
  }

  onRefinement(mesh: Mesh, depths: Uint8Array): Samples {
    return new Samples(this.runner, mesh, [...this.refinements, depths], this.tally);
  }

  async values(points: readonly (readonly number[])[], signal?: AbortSignal): Promise<(readonly number[])[]> {
    for (const sample of await this.compute('values', points, this.solved, signal))
      this.solved.set(sample.point.join(), sample);
    return points.map((point) => (this.solved.get(point.join()) as Sample).outputs);
  }

  async findings(points: readonly (readonly number[])[], signal?: AbortSignal): Promise<Finding[][]> {
    for (const { point, outputs } of await this.compute('findings', points, this.examined, signal)) {
      const findings = unpackFindings(outputs, this.mesh);
      this.examined.set(point.join(), findings);
      this.solved.set(point.join(), { point, outputs: valuesOf(findings) });
    }
    return points.map((point) => this.examined.get(point.join()) as Finding[]);
  }

  private async compute(
    kind: Task['kind'],
    points: readonly (readonly number[])[],
    known: ReadonlyMap<string, unknown>,
    signal: AbortSignal | undefined,
  ): Promise<Sample[]> {
    const missing = points.filter((point) => !known.has(point.join()));
    if (missing.length === 0) return [];
    const task: Task = { kind, chain: this.chain };
    const outcomes = await this.runner.evaluate(missing, { setting: JSON.stringify(task), signal });
    this.tally.solves += missing.length;
    return outcomes.map(({ outputs }, k) => ({ point: missing[k], outputs }));
  }
}
