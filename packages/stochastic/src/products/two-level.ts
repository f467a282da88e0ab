import { defineProblem, Discretisation, nodalFields, solveDiscrete, type Jacobian, type Problem } from '@x/fem';
import { combination } from '@x/fem/internal';
import { refine, type Mesh, type Refinement } from '@x/mesh';
import { refineUniformly } from '@x/mesh/internal';
import type { RandomProblem } from '../random-problem.js';
import { atSample } from '../sample-error.js';

export interface Pair<Item> {
  readonly primal: Item;
  readonly dual: Item;
}

export const forBoth = <Item>(make: (side: keyof Pair<Item>) => Item): Pair<Item> => ({
  primal: make('primal'),
  dual: make('dual'),
});

export interface Sample extends Pair<Float64Array> {
  readonly value: number;
  readonly gradient: Float64Array;
}

/** What the halved mesh says of a sample. */
export interface Enhancement {
  readonly changes: Pair<Float64Array>;
  /** By new vertex (Bespalov et al., 14 and 24). */
  readonly indicators: Pair<Float64Array>;
}

/** The inner product of gradients, for functions in the problem's space. */
function gradientProduct({ fields }: Problem, mesh: Mesh): Jacobian {
  const laplace = defineProblem({
    fields: Object.fromEntries(fields.map(({ components }, k) => [`u${k}`, { test: `v${k}`, components, degree: 1 }])),
    equation: fields.map((_, k) => `integral(inner(grad(u${k}), grad(v${k}))) = 0`),
  });
  const space = new Discretisation(laplace, mesh);
  return space.jacobian(new Float64Array(space.dofs));
}

/** The norm of the gradient of each hat function: over its triangles, the opposite side squared by four times the area. */
function hatNorms({ cells, vertices, vertexCount }: Mesh): Float64Array {
  const squares = new Float64Array(vertexCount);
  for (let k = 0; k < cells.length; k++) {
    const [own, a, b] = [0, 1, 2].map((turn) => 2 * cells[k - (k % 3) + ((k + turn) % 3)]);
    const [dx, dy] = [vertices[b] - vertices[a], vertices[b + 1] - vertices[a + 1]];
    const area = Math.abs(dx * (vertices[own + 1] - vertices[a + 1]) - dy * (vertices[own] - vertices[a])) / 2;
    squares[cells[k]] += (dx * dx + dy * dy) / (4 * area);
  }
  return squares.map(Math.sqrt);
}

/** A mesh and its uniform refinement, with the samples on them. */
export class TwoLevels {
  readonly coarseProduct: Jacobian;
  readonly fineProduct: Jacobian;
  private readonly halved: Refinement;
  private readonly norms: Float64Array;
  private readonly samples = new Map<string, Sample>();
  private readonly enhancements = new Map<string, Enhancement>();

  constructor(
    private readonly problem: RandomProblem,
    readonly goal: string,
    readonly mesh: Mesh,
  ) {
    this.halved = refineUniformly(mesh);
    this.norms = hatNorms(this.halved.mesh);
    this.coarseProduct = gradientProduct(problem.centre, mesh);
    this.fineProduct = gradientProduct(problem.centre, this.halved.mesh);
  }

  spaceAt(values: readonly number[], mesh = this.mesh): Discretisation {
    return atSample(this.problem, values, () => new Discretisation(this.problem.at(values), mesh));
  }

  sample(values: readonly number[]): Sample {
    const known = this.samples.get(values.join());
    if (known) return known;
    const space = this.spaceAt(values);
    const sample = atSample(this.problem, values, () => {
      const { state, jacobian } = solveDiscrete(space);
      const { value, gradient } = space.linearisedGoal(this.goal, state);
      return { primal: state, dual: jacobian.solve(gradient, true), value, gradient };
    });
    this.samples.set(values.join(), sample);
    return sample;
  }

  enhancement(values: readonly number[]): Enhancement {
    const known = this.enhancements.get(values.join());
    if (known) return known;
    const [coarse, fine] = [this.spaceAt(values), this.spaceAt(values, this.halved.mesh)];
    const { primal, dual } = forBoth((side) => fine.interpolate(coarse, this.sample(values)[side], this.halved));
    const jacobian = fine.jacobian(primal);
    const lifted = fine.withDirichletValues(primal);
    const residuals = {
      primal: fine.residual(lifted),
      dual: combination([fine.linearisedGoal(this.goal, primal).gradient, jacobian.apply(dual, true)], [1, -1]),
    };
    const enhancement = {
      changes: {
        primal: combination([lifted, primal, jacobian.solve(residuals.primal)], [1, -1, -1]),
        dual: jacobian.solve(residuals.dual, true),
      },
      indicators: forBoth((side) => this.atNewVertices(fine, residuals[side])),
    };
    this.enhancements.set(values.join(), enhancement);
    return enhancement;
  }

  /** A refinement that has these new vertices, which count from the first. */
  refinedAt(marked: ReadonlySet<number>): Mesh {
    const {
      mesh,
      halved: {
        parents,
        mesh: { cells },
      },
    } = this;
    const bisections = new Uint8Array(mesh.cellCount);
    for (let first = 0, last = 0; first < parents.length; first = last) {
      while (parents[last] === parents[first]) last++;
      const corners = cells.subarray(3 * first, 3 * last);
      for (const vertex of corners) {
        if (!marked.has(vertex - mesh.vertexCount)) continue;
        // All children meet at the vertex that the first bisection makes.
        const isFirst = corners.filter((other) => other === vertex).length === last - first;
        bisections[parents[first]] = Math.max(bisections[parents[first]], isFirst ? 1 : 2);
      }
    }
    return refine(mesh, bisections).mesh;
  }

  private atNewVertices(fine: Discretisation, residual: Float64Array): Float64Array {
    const { cells, vertexCount } = fine.mesh;
    const squares = new Float64Array(vertexCount);
    for (const { components, values } of nodalFields(
      fine,
      residual.map((value, dof) => (fine.constrained[dof] ? 0 : value)),
    )) {
      for (let c = 0; c < components; c++) {
        const own = new Float64Array(vertexCount);
        cells.forEach((vertex, k) => (own[vertex] = values[(Math.floor(k / 3) * components + c) * 3 + (k % 3)]));
        own.forEach((value, vertex) => (squares[vertex] += value * value));
      }
    }
    return squares.map((square, vertex) => Math.sqrt(square) / this.norms[vertex]).slice(this.mesh.vertexCount);
  }
}
