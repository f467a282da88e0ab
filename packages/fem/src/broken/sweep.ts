import type { Scalar } from '@x/expr';
import { averageOf } from '@x/expr/internal';
import { interiorFaces, isAffine } from '@x/mesh/internal';
import { facetsPerCell } from '../assembly/places.js';
import { degreeNeeded } from '../assembly/rules.js';
import { INTERIOR, quadrature, type Rule } from '../elements/quadrature.js';
import { memo } from '../memo.js';
import { usesCellSize } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import { CellView, withRoom } from './cell-view.js';
import { inputOf, type BrokenContext } from './inputs.js';
import { brokenProgram, type BrokenProgram, type ProgramKind } from './programs.js';
import { pointsAcross, type Site } from './sites.js';

/** A finer rule that checks the ordinary one, where that is not exact: see `quadrature`. */
export interface Check {
  readonly extra: number;
  readonly closer?: boolean;
  /** Gauss's rule with twice the points, which keeps away from the edges. */
  readonly doubled?: boolean;
}

/** Gets the kernel's outputs times the weights, `views[0].count` numbers each, and the kernel's inputs. */
export type Visitor = (site: Site, out: Float64Array, inputs: Float64Array) => void;

const averages = new WeakMap<Scalar, Scalar>();
const degrees = new WeakMap<Scalar, Map<string, ReturnType<typeof degreeNeeded>>>();

/** Undefined where a check has nothing to find. */
function ruleOn(
  { cell, facet, rule }: Site,
  other: number,
  term: Term,
  { space, ruleDegrees }: BrokenContext,
  check?: Check,
): Rule | undefined {
  if (rule) return check ? undefined : rule;
  const { mesh } = space;
  const highest = Math.max(ruleDegrees[cell], ruleDegrees[other]);
  const affine = isAffine(mesh, cell) && isAffine(mesh, other);
  const known = memo(degrees, term.integrand, () => new Map<string, ReturnType<typeof degreeNeeded>>());
  const { degree, exact } = memo(known, `${mesh.shape} ${highest} ${affine}`, () => {
    const own = new Map(space.components.map(({ field }) => [field, highest]));
    const needed = degreeNeeded({ mesh, excess: 0, degrees: own }, { ...term, gaussPoints: undefined }, { affine });
    return { ...needed, exact: needed.exact && (term.over === 'faces' || !usesCellSize(term.integrand)) };
  });
  if (!check) return quadrature(space.cell, facet, degree);
  if (exact) return undefined;
  return check.doubled
    ? quadrature(space.cell, facet, 2 * (degree + check.extra))
    : quadrature(space.cell, facet, degree, check.extra, check.closer);
}

/** Runs a program of the term on each of its sites. With `check`, only on those where it has something to find. */
export function sweep(
  term: Term,
  kind: ProgramKind,
  context: BrokenContext,
  visitorOf: (program: BrokenProgram, views: readonly CellView[]) => Visitor,
  { check, isWanted, isUnweighted }: { check?: Check; isWanted?: (site: Site) => boolean; isUnweighted?: boolean } = {},
): void {
  const { space } = context;
  const { mesh } = space;
  const facets = facetsPerCell(mesh);
  context.sites.of(term).forEach((sites, isTwoSided) => {
    if (sites.length === 0) return;
    // On a named line, an integrand is the mean of what the two cells see.
    const integrand =
      isTwoSided && !term.over ? memo(averages, term.integrand, () => averageOf(term.integrand)) : term.integrand;
    const program = brokenProgram(
      integrand,
      kind,
      mesh.dimension,
      sites[0].facet !== INTERIOR || 'point' in term.domain,
    );
    if (program.outputs.length === 0) return;
    const views = [new CellView(mesh, space.cell), new CellView(mesh, space.cell)];
    const inputs = program.inputs.map((node) => inputOf(node, views, context));
    const visit = visitorOf(program, views);
    const { sides } = interiorFaces(mesh);
    let [values, out]: Float64Array[] = [new Float64Array(0), new Float64Array(0)];
    for (const site of sites) {
      const { cell, facet, face } = site;
      const other = face === undefined ? cell : Math.floor(sides[2 * face + 1] / facets);
      const rule = isWanted?.(site) === false ? undefined : ruleOn(site, other, term, context, check);
      if (!rule) continue;
      const { points, weights } = rule;
      const count = weights.length;
      views[0].place(cell, facet, points, space.degrees[cell]);
      if (face !== undefined)
        views[1].place(other, sides[2 * face + 1] % facets, pointsAcross(mesh, site, points), space.degrees[other]);
      values = withRoom(values, count * inputs.length);
      out = withRoom(out, count * program.outputs.length);
      for (let k = 0; k < inputs.length; k++) inputs[k](site, values, k * count);
      program.kernel(count, values, values, out);
      const { measures } = views[0];
      for (let q = 0; q < count && !isUnweighted; q++) {
        const weight = site.rule ? weights[q] : weights[q] * measures[q];
        for (let e = q, end = count * program.outputs.length; e < end; e += count) out[e] *= weight;
      }
      visit(site, out, values);
    }
  });
}
