import type { Problem } from '@x/fem';
import { highestDegree, total } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { grow } from '@x/mesh/internal';
import { vertexSizes } from '../cell-sizes.js';
import { gradingRates, observeRegularity } from '../estimate/regularity.js';
import { assessGoal, isOpen, SMALL_MESH, type Evidence, type GoalState, type Setting } from '../goal-state.js';
import { nextMesh } from '../steer/next-mesh.js';
import { meanFinding, type Finding } from './findings.js';

/** How a mesh serves one goal, in the mean over several problems. */
export interface Verdict {
  readonly error: number;
  /** The bar that a unit of indicator stands for. */
  readonly safety: number;
  /** Whether the bar can be believed, and meets the tolerance. */
  readonly met: boolean;
  /** Why no refinement can make it do so. */
  readonly obstacle?: string;
}

/** Many problems will be solved on the last mesh, so a cycle more costs less than a mesh that is too fine. */
const [CAUTION, LARGEST_FALL] = [4, 30];

/** An unconfirmed bar is about three times what it will be. */
const shortfallOf = ({ target, bar }: GoalState<Evidence>): number =>
  CAUTION * Math.max(((bar.confirmed ? 1 : 3) * target) / bar.error, 1 / LARGEST_FALL);

/** The adaptive loop of `adapt` for one mesh that serves many problems, which the caller solves. */
export class SharedMesh {
  private setting: Setting;
  /** On the mesh before this one, and on this one. */
  private before: readonly GoalState<Evidence>[] | undefined;
  private now: readonly GoalState<Evidence>[] | undefined;

  /** The problem gives the fields and the names of the goals. */
  constructor(
    private readonly problem: Problem,
    mesh: Mesh,
  ) {
    const degree = 1 + highestDegree(problem);
    this.setting = { mesh, sizes: vertexSizes(mesh), degree };
  }

  get mesh(): Mesh {
    return this.setting.mesh;
  }

  /** A larger first mesh is fine enough to be believed. */
  get isSmall(): boolean {
    return this.mesh.cellCount <= SMALL_MESH;
  }

  /**
   * Takes each problem's findings for each goal. The first call on a mesh must have the problems of the last call on the
   * mesh before; further calls may change them.
   */
  judge(findings: readonly (readonly Finding[])[], tolerances: readonly number[]): Verdict[] {
    const { setting, before, now } = this;
    this.now = this.problem.goalNames.map((name, g) => {
      const { perCell, perVertex, roughness, kept, ...numbers } = meanFinding(findings.map((own) => own[g]));
      const size = total(perCell);
      const first = now?.[g].analysis;
      const earlier = before?.[g].analysis?.regularity;
      const seen = observeRegularity(
        setting.sizes.levels,
        roughness,
        setting.mesh.dimension,
        first ? undefined : earlier,
      );
      const regularity = first ? { ...seen, rates: first.regularity.rates } : seen;
      const evidence = {
        estimate: { ...numbers, saturation: { kept } },
        indicators: { perCell, perVertex },
        regularity,
        kept,
        size,
      };
      // Other problems inherit how the errors fell, at their own scale.
      const scale = first ? size / first.size || 1 : 1;
      const history = now?.[g].history.slice(0, -1).map((old) => ({
        value: numbers.value + scale * (old.value - now[g].value),
        size: scale * old.size,
        noise: old.noise,
      }));
      return assessGoal(name, evidence, tolerances[g], setting, history ?? before?.[g].history);
    });
    return this.now.map(({ bar: { error }, met, obstacle, history }) => {
      const { size, noise } = history[history.length - 1];
      return { error, safety: size > noise ? (error - noise) / size : 1, met, obstacle };
    });
  }

  /**
   * Refines for the goals that were last judged open, and a small mesh that `isDoubted` everywhere. Returns the `depths`
   * from which `grow` makes the same mesh again, or nothing if no finer one has at most `mostDofs` unknowns.
   */
  refine(mostDofs: number, isDoubted: boolean): Uint8Array | undefined {
    const { problem, setting, mesh, now = [] } = this;
    const drivers = now.map((goal) => {
      const { indicators, regularity, kept } = goal.analysis as Evidence;
      const rates = gradingRates(regularity, kept, setting.degree);
      return { perCell: indicators.perCell, open: isOpen(goal), shortfall: shortfallOf(goal), gradingRates: rates };
    });
    const planned = nextMesh({ problem, method: {}, mostDofs, isFirstMesh: isDoubted }, setting, drivers)?.refinement;
    if (!planned || planned.mesh.cellCount === mesh.cellCount) return undefined;
    const next = grow(mesh, planned.depths).mesh;
    this.setting = { ...setting, mesh: next, sizes: vertexSizes(next) };
    [this.before, this.now] = [now, undefined];
    return planned.depths;
  }
}
