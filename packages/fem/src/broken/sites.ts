import { InputError } from '@x/expr';
import { referenceCell, type Mesh } from '@x/mesh';
import { interiorFaces } from '@x/mesh/internal';
import { isOnSides } from '../assembly/patches.js';
import { facetsPerCell, positionOf } from '../assembly/places.js';
import { patchesAround } from '../assembly/point-patches.js';
import { inOrderOfPrecedence } from '../assembly/precedence.js';
import { INTERIOR, type Rule } from '../elements/quadrature.js';
import { memo } from '../memo.js';
import type { DirichletCondition } from '../problem/dirichlet.js';
import type { Term } from '../problem/terms.js';
import { range } from '../vectors.js';

/** A cell, one of its facets or a point in it, on which a term is integrated. */
export interface Site {
  readonly cell: number;
  readonly facet: number;
  /** The number of the face, if the term sees the cell across it too. */
  readonly face?: number;
  /** -1 if the normal is to point into the cell. */
  readonly orientation?: number;
  /** Of a point, with the cell's share as its weight. */
  readonly rule?: Rule;
}

/** The places of a mesh as discontinuous elements see them. */
export class Sites {
  /** Per Dirichlet condition, 1 for each side on which it holds. */
  readonly held: readonly Uint8Array[];
  private readonly facets: number;
  private readonly heldSides: number[];
  private readonly masks = new Map<string, Uint8Array>();
  private readonly known = new WeakMap<Term['domain'], Map<string, Site[][]>>();

  constructor(
    private readonly mesh: Mesh,
    dirichlet: readonly DirichletCondition[],
    components: number,
  ) {
    this.facets = facetsPerCell(mesh);
    const count = mesh.cellCount * this.facets;
    const held = dirichlet.map(() => new Uint8Array(count));
    for (const condition of inOrderOfPrecedence(mesh, dirichlet)) {
      const mask = this.on(condition.place);
      dirichlet.forEach((other, k) => {
        if (other.field !== condition.field || other.component !== condition.component) return;
        for (let side = 0; side < count; side++) if (mask[side]) held[k][side] = Number(other === condition);
      });
    }
    this.held = held;
    this.heldSides = range(count).filter((side) => held.some((mask) => mask[side]));
    const boundary = this.on('boundary');
    const partly = this.heldSides.find(
      (side) => !boundary[side] && held.filter((mask) => mask[side]).length < components,
    );
    if (partly !== undefined)
      throw new InputError(
        'On an interior line, discontinuous elements need Dirichlet data for all components or for none',
        { path: ['dirichlet', dirichlet[held.findIndex((mask) => mask[partly])].place], onKey: true },
        'Make the line a thin hole, or use continuous elements.',
      );
  }

  /** 1 for each side of a place, and on an interior line for those across from them. */
  on(place: string): Uint8Array {
    return memo(this.masks, place, () => {
      const listed = this.listed(place);
      const mask = listed.slice();
      const { sides } = interiorFaces(this.mesh);
      for (let k = 0; k < sides.length; k++) mask[sides[k]] ||= listed[sides[k ^ 1]];
      return mask;
    });
  }

  /** Those that see one cell, and those that see two. */
  of(term: Term): Site[][] {
    const { domain, over } = term;
    const isSided =
      !over && 'place' in domain && domain.place !== undefined && isOnSides(this.mesh, domain.place, term);
    return memo(
      memo(this.known, domain, () => new Map<string, Site[][]>()),
      `${over} ${isSided}`,
      () => this.find(term, isSided),
    );
  }

  private listed(place: string): Uint8Array {
    const mask = new Uint8Array(this.mesh.cellCount * this.facets);
    for (const side of this.mesh.sides.get(place) ?? []) mask[side] = 1;
    return mask;
  }

  private siteOf(side: number): Site {
    return { cell: Math.floor(side / this.facets), facet: side % this.facets };
  }

  private faces(orientationOf: (side: number, other: number) => number): Site[] {
    const { count, sides } = interiorFaces(this.mesh);
    return range(count).flatMap((face) => {
      const orientation = orientationOf(sides[2 * face], sides[2 * face + 1]);
      return orientation === 0 ? [] : { ...this.siteOf(sides[2 * face]), face, orientation };
    });
  }

  private find({ domain, over }: Term, isSided: boolean): Site[][] {
    const { mesh, held } = this;
    if (over === 'faces') return [[], this.faces((side) => Number(!held.some((mask) => mask[side])))];
    if (over === 'dirichlet') return [this.heldSides.map((side) => this.siteOf(side)), []];
    if ('point' in domain) {
      const point = positionOf(mesh, domain.point);
      const around = patchesAround(mesh, point).map(({ cells, rule, share }) => ({
        cell: cells[0],
        facet: INTERIOR,
        rule: { points: (rule as Rule).points, weights: Float64Array.of(share) },
      }));
      return [around, []];
    }
    const { place } = domain;
    if (place === undefined || !isSided)
      return [
        Array.from(place === undefined ? range(mesh.cellCount) : (mesh.regions.get(place) ?? []), (cell) => ({
          cell,
          facet: INTERIOR,
        })),
        [],
      ];
    const [listed, boundary] = [this.listed(place), this.on('boundary')];
    const outer = Array.from(mesh.sides.get(place) ?? []).filter((side) => boundary[side]);
    return [outer.map((side) => this.siteOf(side)), this.faces((side, other) => listed[side] || -listed[other] || 0)];
  }
}

const mapped = new WeakMap<Float64Array, Map<string, Float64Array>>();
/** Beyond this the points of rare, deeply hanging faces would only pile up. */
const MOST_KEPT = 500;

/** Points of a face's first cell, in its second. The same placement gives the same array. */
export function pointsAcross(mesh: Mesh, { facet, face = 0 }: Site, points: Float64Array): Float64Array {
  const { dimension, vertices, entities } = referenceCell(mesh.shape);
  const span = interiorFaces(mesh).spans.subarray(face * dimension ** 2, (face + 1) * dimension ** 2);
  const known = memo(mapped, points, () => new Map<string, Float64Array>());
  if (known.size > MOST_KEPT) known.clear();
  return memo(known, span.join(), () => {
    const [origin, ...ends] = entities[dimension - 1][facet].map((vertex) => vertices[vertex]);
    // Each further vertex of a facet has an axis on which it alone differs from the first.
    const axes = ends.map((end, k) =>
      end.findIndex(
        (x, axis) => x !== origin[axis] && ends.every((other, j) => j === k || other[axis] === origin[axis]),
      ),
    );
    return points.map((_, entry) => {
      const [i, base] = [entry % dimension, entry - (entry % dimension)];
      return axes.reduce(
        (x, axis, k) => x + Math.abs(points[base + axis] - origin[axis]) * (span[(k + 1) * dimension + i] - span[i]),
        span[i],
      );
    });
  });
}
