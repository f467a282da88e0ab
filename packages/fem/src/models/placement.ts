import { suggestName, variable } from '@x/expr/internal';
import { oppositeSides, referenceCell, type Mesh } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { sidePatches } from '../assembly/patches.js';
import { facetsPerCell, sideCorners } from '../assembly/places.js';
import { inOrderOfPrecedence } from '../assembly/precedence.js';
import { samplingProgram } from '../assembly/programs.js';
import { quadrature } from '../elements/quadrature.js';
import { describePoint } from '../errors.js';
import { centroid, range } from '../vectors.js';
import type { PlaceCondition, Statement, Vocabulary } from './statement.js';

/** A condition on the named sides on which it holds, which may be fewer than those of its `place`. */
export interface PlacedCondition extends Omit<PlaceCondition, 'slides'> {
  readonly where: string;
}

/** The slope below which a side counts as lying along the axes; coordinates in mesh files are rounded. */
const LARGEST_TILT = 1e-9;

function describeSide(mesh: Mesh, side: number): string {
  return describePoint(centroid(sideCorners(mesh, side)));
}

function checkPlace(mesh: Mesh, { place, integrand, slides, open }: PlaceCondition, words: Vocabulary): void {
  const key = ['conditions', place];
  const sides = mesh.sides.get(place);
  if (!sides && (integrand || slides || !mesh.points.has(place))) {
    const actual = mesh.regions.has(place) ? 'region' : mesh.points.has(place) && 'point';
    words.rejectKey(
      key,
      actual
        ? `"${place}" is a ${actual}, but this condition needs a boundary part`
        : `The name "${place}" matches no boundary part of the mesh`,
      `${suggestName(place, mesh.sides.keys())} New names go under "mesh.boundaries".`,
    );
  }
  const opposite = oppositeSides(mesh);
  if (open && sides?.some((side) => opposite[side] >= 0)) {
    words.rejectKey(key, `"${place}" lies inside the domain, where no fluid can leave`, 'Use a part of the boundary.');
  }
}

/** For each axis, the sides that are flat and normal to it. */
function sidesByNormal(mesh: Mesh, sides: readonly number[], reject: (side: number) => never): number[][] {
  const axes = range(mesh.dimension);
  const found = axes.map((): number[] => []);
  const normal = axes.map((axis) => variable({ kind: 'normal', axis }));
  for (const patch of sidePatches(mesh, sides)) {
    const { points, weights } = quadrature(referenceCell(mesh.shape), patch.facet, 4);
    const evaluator = new Evaluator(samplingProgram(normal, patch), patch, points, { mesh });
    for (const cell of Array.from(patch.cells)) {
      const side = cell * facetsPerCell(mesh) + patch.facet;
      const entries = evaluator.run(cell);
      const present = axes.filter((axis) =>
        weights.some((_, q) => Math.abs(entries[axis * weights.length + q]) > LARGEST_TILT),
      );
      if (present.length !== 1) reject(side);
      found[present[0]].push(side);
    }
  }
  return found;
}

/**
 * Gives each side of the mesh to one condition, and turns sliding into Dirichlet data for one component. Where that
 * splits a place, the mesh gets names for the pieces.
 */
export function placeConditions(
  { conditions, needsWholeBoundary }: Statement,
  mesh: Mesh,
  words: Vocabulary,
): { conditions: PlacedCondition[]; mesh: Mesh } {
  for (const condition of conditions) checkPlace(mesh, condition, words);
  const ordered = inOrderOfPrecedence(mesh, conditions);
  const owners = new Map(
    ordered.flatMap(({ place }) => Array.from(mesh.sides.get(place) ?? [], (side) => [side, place])),
  );
  const bare = needsWholeBoundary ? mesh.sides.get('boundary')?.find((side) => !owners.has(side)) : undefined;
  if (bare !== undefined) {
    words.rejectKey(
      ['conditions'],
      `The boundary near ${describeSide(mesh, bare)} has no condition`,
      'Give it one; "boundary: wall" covers whatever the other conditions leave.',
    );
  }

  const named = new Map(mesh.sides);
  const nameOf = (place: string, sides: readonly number[], piece: string): string => {
    if (sides.length === mesh.sides.get(place)?.length) return place;
    named.set(`${place} (${piece})`, Int32Array.from(sides).sort());
    return `${place} (${piece})`;
  };
  const placed = ordered.flatMap(({ slides, ...condition }): PlacedCondition[] => {
    const { place } = condition;
    const key = ['conditions', place];
    const all = Array.from(mesh.sides.get(place) ?? []);
    if (all.length === 0) return [{ ...condition, where: place }];
    const own = all.filter((side) => owners.get(side) === place);
    if (own.length === 0) {
      // Whatever the others leave of the boundary may well be nothing.
      if (place === 'boundary') return [];
      const message = `The condition on "${place}" holds nowhere, since "${owners.get(all[0])}" overrides it`;
      words.rejectKey(key, message, 'Each side takes one condition. Remove this one, or merge the two.');
    }
    if (!slides) return [{ ...condition, where: nameOf(place, own, 'rest') }];
    const slanted = (side: number): never =>
      words.rejectKey(
        key,
        `This condition needs sides that are flat and normal to an axis, but "${place}" is slanted or curved near ${describeSide(mesh, side)}`,
        'Turn the geometry so that the part lies along the axes, or model the whole body in place of a sector.',
      );
    return sidesByNormal(mesh, own, slanted).flatMap((sides, axis) => {
      if (sides.length === 0) return [];
      const value = range(mesh.dimension).map((component) => (component === axis ? 0 : null));
      return { place, where: nameOf(place, sides, `normal to ${'xyz'[axis]}`), prescribed: { value, path: key } };
    });
  });
  return { conditions: placed, mesh: named.size === mesh.sides.size ? mesh : { ...mesh, sides: named } };
}
