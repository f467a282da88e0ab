import type { Scalar } from '@x/expr';
import { add, apply, constant, divide, multiply, ONE, subtract, sum, variable, ZERO } from '@x/expr/internal';
import type { Mesh } from '@x/mesh';
import { isOnSides } from '../assembly/patches.js';
import { boundsOf, isOnFaces } from '../assembly/places.js';
import { withTolerantComparisons } from '../problem/comparisons.js';
import type { Problem } from '../problem/problem.js';
import { collectFunctionals, functionalsIn, type Quantity } from '../problem/quantity.js';
import { isSymmetric } from '../problem/structure.js';
import { dependsOnSolution, integral, jet, jetsOf } from '../problem/symbols.js';
import { termOf, type Term } from '../problem/terms.js';
import { range } from '../vectors.js';
import { Fluxes } from './fluxes.js';
import { withFrozenCoefficients } from './kacanov.js';
import { frozen, onSymbol } from './leaves.js';
import { brokenComponents, type BrokenComponent } from './space.js';
import { checkSuitsBroken, usesFaces } from './suitability.js';

export type LinearisationKind = 'newton' | 'kacanov' | 'zarantonello';

/** An equation and its goals for discontinuous elements. The equation's own terms are its last functional's. */
interface Forms {
  readonly equation: Quantity;
  readonly goals: ReadonlyMap<string, Quantity>;
}

/** A problem for discontinuous elements, good for any mesh with the names of the first. */
export interface BrokenProblem {
  readonly problem: Problem;
  readonly linearisation: LinearisationKind;
  /** @internal */
  readonly components: readonly BrokenComponent[];
  /** @internal By component, its diffusion if that depends on the solution. */
  readonly varyingDiffusions: readonly (Term | undefined)[];
  /** @internal The discrete problem, and the one whose derivatives give the iteration's matrix and the adjoints. */
  readonly stated: Forms;
  /** @internal */
  readonly linearised: Forms;
  /** @internal Integrals of the solution in the linearised equation. */
  readonly nonlocal: readonly Quantity[];
  /** @internal */
  readonly symmetric: boolean;
}

export const ownTerms = ({ functionals }: Quantity): readonly Term[] => functionals[functionals.length - 1].terms;

const EVERYWHERE = { place: undefined };
const nonzero = (terms: readonly Term[]): Term[] => terms.filter(({ integrand }) => integrand !== ZERO);

class Deriver {
  readonly fluxes: Fluxes;

  /** `prepare` linearises an integrand, or leaves it. */
  constructor(
    private readonly problem: Problem,
    private readonly mesh: Mesh,
    private readonly prepare: (integrand: Scalar) => Scalar,
    isBounded?: readonly boolean[],
  ) {
    this.fluxes = new Fluxes(brokenComponents(problem.fields), problem.dirichlet, problem.dimension, isBounded);
  }

  forms(terms: readonly Term[]): Forms {
    const { problem } = this;
    const own = this.equationTerms(terms);
    const node = problem.equation.expression;
    const inner = this.quantity('', sum(own.flatMap(({ integrand }) => functionalsIn([integrand])))).functionals;
    return {
      equation: { ...problem.equation, functionals: [...inner, { node, terms: own }] },
      goals: new Map(
        Array.from(problem.goals, ([name, { label, expression }]) => [name, this.quantity(label, expression)]),
      ),
    };
  }

  quantity(label: string, expression: Scalar): Quantity {
    return { label, expression, functionals: collectFunctionals([expression], (node) => this.termsOf(node)) };
  }

  /** The sum of the integrands over cells. */
  density(terms: readonly Term[]): Scalar {
    return sum(
      terms.flatMap((term) => {
        if (this.kindOf(term) !== 'cells' || !('place' in term.domain)) return [];
        const { place: name } = term.domain;
        return name === undefined
          ? term.integrand
          : apply('select', variable({ kind: 'region', name, rivals: [] }), term.integrand, ZERO);
      }),
    );
  }

  private kindOf(term: Term): 'point' | 'cells' | 'sides' | 'faces' {
    if (!('place' in term.domain)) return 'point';
    const { place } = term.domain;
    if (isOnFaces(this.mesh, place)) return 'faces';
    return place === undefined || !isOnSides(this.mesh, place, term) ? 'cells' : 'sides';
  }

  private prepared(terms: readonly Term[]): Term[] {
    return terms.map((term) => ({ ...term, integrand: this.prepare(term.integrand) }));
  }

  private placed(term: Term): Term {
    const kind = this.kindOf(term);
    if (kind === 'faces') return { ...term, over: 'faces' };
    return kind === 'sides' ? { ...term, integrand: this.fluxes.withData(this.onItsSides(term)) } : term;
  }

  /** On the boundary a condition on the position is decided there, and not within the cell. */
  private onItsSides({ domain, integrand }: Term): Scalar {
    const { sides, dimension } = this.mesh;
    const first = sides.get('place' in domain ? (domain.place ?? '') : '')?.[0] ?? -1;
    return sides.get('boundary')?.includes(first) ? withTolerantComparisons(integrand, dimension) : integrand;
  }

  /** An equation that has terms on the faces keeps them in place of the derived ones. */
  private equationTerms(stated: readonly Term[]): Term[] {
    const terms = this.prepared(stated);
    const density = this.density(terms);
    const hasOwn = terms.some((term) => this.kindOf(term) === 'faces');
    return nonzero([
      ...terms.map((term) => this.placed(term)),
      { domain: EVERYWHERE, over: 'faces', integrand: hasOwn ? ZERO : this.fluxes.onFaces(density) },
      { domain: EVERYWHERE, over: 'dirichlet', integrand: this.fluxes.onSides(density) },
    ]);
  }

  private termsOf(node: Scalar): Term[] {
    const { fluxes } = this;
    const { variable: meaning } = node;
    if (meaning?.kind === 'reaction') {
      // The numerical flux, and what the equation itself integrates over those sides.
      const terms = this.prepared(this.problem.terms);
      const stated = terms.flatMap((term) =>
        this.kindOf(term) === 'sides' && 'place' in term.domain
          ? multiply(onSymbol(term.domain.place ?? ''), this.onItsSides(term))
          : [],
      );
      const whole = fluxes.testedWithOne(
        subtract(sum(stated), fluxes.onSides(this.density(terms))),
        meaning.field,
        meaning.component,
      );
      return [{ domain: EVERYWHERE, over: 'dirichlet', integrand: multiply(onSymbol(meaning.place), whole) }];
    }
    const terms = this.prepared([termOf(node) ?? []].flat());
    const density = this.density(terms);
    return nonzero([
      ...terms.map((term) => this.placed(term)),
      { domain: EVERYWHERE, over: 'faces', integrand: fluxes.jumpsOnFaces(density) },
      { domain: EVERYWHERE, over: 'dirichlet', integrand: fluxes.jumpsOnSides(density) },
    ]);
  }
}

/** The inner product of Zarantonello's iteration: that of H¹, with each component's mean coefficients. */
function innerProduct({ terms, dimension, fields }: Problem, mesh: Mesh, deriver: Deriver): Term {
  const mean = (root: Scalar): Scalar => divide(integral(frozen(root)), integral(ONE));
  const parts = brokenComponents(fields).map(({ field, index }, c) => {
    const { diffusion, reaction } = deriver.fluxes.coefficients(deriver.density(terms), c);
    const product = (axes: number[]): Scalar =>
      multiply(jet('field', field, index, axes), jet('test', field, index, axes));
    const mass = add(mean(reaction), multiply(constant(boundsOf(mesh).extent ** -2), mean(diffusion)));
    return add(
      multiply(mean(diffusion), sum(range(dimension).map((axis) => product([axis])))),
      multiply(mass, product([])),
    );
  });
  return { domain: EVERYWHERE, integrand: sum(parts) };
}

/** Derives the symmetric interior penalty form, with upwinding. Throws an `InputError` for what it cannot take. */
export function brokenProblem(
  problem: Problem,
  mesh: Mesh,
  linearisation: LinearisationKind = 'newton',
): BrokenProblem {
  checkSuitsBroken(problem, mesh);
  const components = brokenComponents(problem.fields);
  const unbounded = new Deriver(problem, mesh, (integrand) => integrand);
  const diffusions = components.map(
    (_, c) => unbounded.fluxes.coefficients(unbounded.density(problem.terms), c).diffusion,
  );
  const isBounded = diffusions.map((diffusion) => jetsOf(diffusion, 'field').length > 0);
  const plain = new Deriver(problem, mesh, (integrand) => integrand, isBounded);
  const stated = plain.forms(problem.terms);
  const deriver =
    linearisation === 'kacanov' ? new Deriver(problem, mesh, withFrozenCoefficients, isBounded) : unbounded;
  const terms = linearisation === 'zarantonello' ? [innerProduct(problem, mesh, plain)] : problem.terms;
  const linearised = linearisation === 'newton' ? stated : deriver.forms(terms);
  const own = ownTerms(linearised.equation);
  const nonlocal =
    linearisation === 'newton' ? functionalsIn(own.map(({ integrand }) => integrand)).filter(dependsOnSolution) : [];
  return {
    problem,
    linearisation,
    components,
    varyingDiffusions: diffusions.map((integrand, c) => (isBounded[c] ? { domain: EVERYWHERE, integrand } : undefined)),
    stated,
    linearised,
    nonlocal: nonlocal.map((node) => plain.quantity('the equation', node)),
    symmetric: !usesFaces(problem, mesh) && own.every((term) => term.over !== undefined || isSymmetric(term)),
  };
}
