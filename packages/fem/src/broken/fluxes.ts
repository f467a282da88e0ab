import { differentiate, type Scalar } from '@x/expr';
import {
  acrossFace,
  add,
  apply,
  averageOf,
  constant,
  jumpOf,
  multiply,
  ONE,
  rewrite,
  subtract,
  sum,
  variable,
  ZERO,
} from '@x/expr/internal';
import { withTolerantComparisons } from '../problem/comparisons.js';
import type { DirichletCondition } from '../problem/dirichlet.js';
import { cellCentreSymbol, fieldBehind, jet } from '../problem/symbols.js';
import { range } from '../vectors.js';
import { boundSymbol, centreAcrossSymbol, frozen, heldSymbol, PENALTIES } from './leaves.js';
import type { BrokenComponent } from './space.js';

/** A side has no neighbour to share the flux with, so it needs this many times a cell's share of the penalty. */
const ON_SIDES = constant(4);

const select = (condition: Scalar, yes: Scalar, no = ZERO): Scalar => apply('select', condition, yes, no);
const negative = (root: Scalar): Scalar => subtract(ZERO, root);

/** The mean of a coefficient on a facet and halfway to the cell's centre. One that vanishes on the facet alone still gives a penalty. */
function withInside(onFacet: Scalar, inside: Scalar, centreOf: (axis: number) => Scalar): Scalar {
  const mean = (a: Scalar, b: Scalar): Scalar => (a === b ? a : multiply(constant(0.5), add(a, b)));
  return mean(
    onFacet,
    rewrite([inside], (node) =>
      node.variable?.kind === 'coordinate' ? mean(node, centreOf(node.variable.axis)) : undefined,
    )[0],
  );
}

/**
 * The terms on faces that go with a density G(u, ∇u, v, ∇v) over the cells. Those with the jumps of v and of u make the
 * scheme consistent and adjoint consistent (Hartmann, 2007); the penalty and upwinding make it stable.
 */
export class Fluxes {
  private readonly normal: Scalar[];
  /** Per component: 1 where it is prescribed, and its value there. */
  private readonly held: Scalar[];
  private readonly data: Scalar[];

  constructor(
    private readonly components: readonly BrokenComponent[],
    dirichlet: readonly DirichletCondition[],
    dimension: number,
    /** By component, whether its penalty comes from `boundSymbol`. */
    private readonly isBounded: readonly boolean[] = [],
  ) {
    this.normal = range(dimension).map((axis) => variable({ kind: 'normal', axis }));
    const over = (read: (condition: DirichletCondition, held: Scalar) => Scalar): Scalar[] =>
      components.map(({ field, index }) =>
        sum(
          dirichlet.flatMap((condition, k) =>
            condition.field === field && condition.component === index ? read(condition, heldSymbol(k)) : [],
          ),
        ),
      );
    this.held = over((_, held) => held);
    this.data = over(({ value }, held) => select(held, withTolerantComparisons(value.expression, dimension)));
  }

  /** Of an equation, between two cells. */
  onFaces(density: Scalar): Scalar {
    const [tests, jumps] = (['test', 'field'] as const).map((kind) => this.each((c) => jumpOf(this.jetOf(kind, c))));
    const factors = this.each((i) => {
      const penalty = this.sum((j) => {
        if (this.isBounded[i])
          return i === j
            ? multiply(sum(PENALTIES.map((own, side) => multiply(own, boundSymbol(i, side)))), jumps[i])
            : ZERO;
        const diffusion = frozen(this.diffusion(density, i, j));
        const own = withInside(diffusion, diffusion, cellCentreSymbol);
        const across = acrossFace(withInside(diffusion, diffusion, centreAcrossSymbol));
        return multiply(add(multiply(PENALTIES[0], own), multiply(PENALTIES[1], across)), jumps[j]);
      });
      const upwind = multiply(
        multiply(constant(0.5), this.orientation(density, i)),
        apply('abs', averageOf(this.speed(density, i))),
      );
      return sum([negative(averageOf(this.flux(density, 'test', i))), penalty, multiply(frozen(upwind), jumps[i])]);
    });
    return add(
      this.sum((i) => multiply(tests[i], factors[i])),
      this.jumpsOnFaces(density),
    );
  }

  /** Of an equation, on a side with Dirichlet data. */
  onSides(density: Scalar): Scalar {
    const coefficient = (root: Scalar): Scalar => frozen(this.atData(root));
    const factors = this.each((i) => {
      const penalty = this.sum((j) => {
        if (this.isBounded[i]) return i === j ? multiply(boundSymbol(i, 0), this.miss(i)) : ZERO;
        const diffusion = this.diffusion(density, i, j);
        return multiply(withInside(coefficient(diffusion), frozen(diffusion), cellCentreSymbol), this.miss(j));
      });
      const sign = this.orientation(density, i);
      const outflow = multiply(sign, apply('max', multiply(sign, this.speed(density, i)), ZERO));
      return sum([
        negative(this.atData(this.flux(density, 'test', i))),
        multiply(multiply(ON_SIDES, PENALTIES[0]), penalty),
        multiply(coefficient(outflow), this.miss(i)),
      ]);
    });
    return add(
      this.sum((i) => multiply(this.jetOf('test', i), select(this.held[i], factors[i]))),
      this.jumpsOnSides(density),
    );
  }

  /** What a gradient of the solution owes to its jumps. It is all that a goal's density needs. */
  jumpsOnFaces(density: Scalar): Scalar {
    return negative(
      this.sum((j) => multiply(jumpOf(this.jetOf('field', j)), averageOf(frozen(this.flux(density, 'field', j))))),
    );
  }

  jumpsOnSides(density: Scalar): Scalar {
    return negative(this.sum((j) => multiply(this.miss(j), frozen(this.atData(this.flux(density, 'field', j))))));
  }

  /** An integrand over sides, as the scheme sees it where there are Dirichlet data: the test function vanishes there. */
  withData(integrand: Scalar): Scalar {
    return rewrite([integrand], (node) => {
      const { variable: meaning } = node;
      if (!meaning || !('axes' in meaning) || meaning.across) return undefined;
      const c = this.numberOf(meaning);
      if (meaning.axes.length === 0) return select(this.held[c], meaning.kind === 'test' ? ZERO : this.data[c], node);
      if (meaning.kind === 'test') return undefined;
      const correction = multiply(
        multiply(ON_SIDES, PENALTIES[0]),
        multiply(this.miss(c), this.normal[meaning.axes[0]]),
      );
      return subtract(node, meaning.field === fieldBehind(meaning.field) ? correction : frozen(correction));
    })[0];
  }

  /** An integrand whose test function is 1 in one component, where that is prescribed. */
  testedWithOne(integrand: Scalar, field: string, component: number): Scalar {
    return select(
      this.held[this.numberOf({ field, component })],
      differentiate(integrand, jet('test', field, component)),
    );
  }

  /** The mean over the axes of a component's own diffusion, and its own reaction. */
  coefficients(density: Scalar, c: number): { diffusion: Scalar; reaction: Scalar } {
    const own = (axes: number[]): Scalar =>
      differentiate(differentiate(density, this.jetOf('test', c, axes)), this.jetOf('field', c, axes));
    const { length } = this.normal;
    return {
      diffusion: multiply(constant(1 / length), sum(range(length).map((axis) => own([axis])))),
      reaction: own([]),
    };
  }

  private each(make: (component: number) => Scalar): Scalar[] {
    return this.components.map((_, c) => make(c));
  }

  private sum(make: (component: number) => Scalar): Scalar {
    return sum(this.each(make));
  }

  private numberOf({ field, component }: { field: string; component: number }): number {
    return this.components.findIndex((own) => own.field === fieldBehind(field) && own.index === component);
  }

  private jetOf(kind: 'field' | 'test', c: number, axes: readonly number[] = []): Scalar {
    return jet(kind, this.components[c].field, this.components[c].index, axes);
  }

  /** n · ∂G/∂∇w, for a component w of the solution or of the test function. */
  private flux(density: Scalar, kind: 'field' | 'test', c: number): Scalar {
    return sum(this.normal.map((entry, axis) => multiply(entry, differentiate(density, this.jetOf(kind, c, [axis])))));
  }

  private diffusion(density: Scalar, i: number, j: number): Scalar {
    return this.flux(this.flux(density, 'test', i), 'field', j);
  }

  /** At which a component is carried along the normal, whether or not that term was integrated by parts. */
  private speed(density: Scalar, c: number): Scalar {
    const carried = this.flux(differentiate(density, this.jetOf('test', c)), 'field', c);
    return subtract(carried, differentiate(this.flux(density, 'test', c), this.jetOf('field', c)));
  }

  /** −1 if the equation was written with its sides exchanged. */
  private orientation(density: Scalar, c: number): Scalar {
    const { diffusion, reaction } = this.coefficients(density, c);
    return select(apply('less', diffusion === ZERO ? reaction : diffusion, ZERO), constant(-1), ONE);
  }

  private miss(c: number): Scalar {
    return select(this.held[c], subtract(this.jetOf('field', c), this.data[c]));
  }

  private atData(root: Scalar): Scalar {
    return rewrite([root], (node) => {
      const { variable: meaning } = node;
      if (meaning?.kind !== 'field' || meaning.axes.length > 0) return undefined;
      const c = this.numberOf(meaning);
      return select(this.held[c], this.data[c], node);
    })[0];
  }
}
