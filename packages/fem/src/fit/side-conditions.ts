import type { Interval, Scalar } from '@x/expr';
import { constant, nodesOf, rewrite } from '@x/expr/internal';
import type { Mesh } from '@x/mesh';
import { isAffine } from '@x/mesh/internal';
import { Evaluator } from '../assembly/evaluator.js';
import { sidePatches, type Patch } from '../assembly/patches.js';
import { facetsPerCell, sideCorners, sideDiameter, sideVertices, vertexPosition } from '../assembly/places.js';
import { samplingProgram } from '../assembly/programs.js';
import { memo } from '../memo.js';
import { isComparisonOfPosition } from '../problem/comparisons.js';
import { isFunctionOfPosition } from '../problem/symbols.js';
import { centroid, range } from '../vectors.js';
import { sidesOnLevel } from './level-sets.js';
import { watch, type Watched } from './watched-data.js';
import { planesOf } from './zero-sets.js';

/** The sides on a comparison's level set ride through refinement under these names, since a chord's halves leave a curve. */
const levelName = (comparison: Scalar, kind: 'on' | 'below'): string => `\0${kind} ${comparison.id}`;

/** The mesh with hidden names for the sides on which the conditions' comparisons are ties. */
export function withLevels(mesh: Mesh, conditions: readonly Scalar[]): Mesh {
  const sides = new Map(mesh.sides);
  for (const comparison of nodesOf(conditions).filter(isComparisonOfPosition)) {
    const { on, below } = sidesOnLevel(mesh, comparison);
    sides.set(levelName(comparison, 'on'), on).set(levelName(comparison, 'below'), below);
  }
  return { ...mesh, sides };
}

/** A condition on one side of the boundary, with its ties decided. */
export interface SideCondition {
  readonly side: number;
  readonly cell: number;
  readonly patch: Patch;
  readonly decided: Watched;
  /** Its value, if interval arithmetic shows that to be the same all over the side. */
  readonly throughout: boolean | undefined;
  /** Its values at reference points of the cell. */
  holdsAt(points: readonly number[]): boolean[];
}

function boxAround(mesh: Mesh, side: number): Interval[] {
  const corners = sideCorners(mesh, side);
  const curved = (mesh.curves ?? mesh.bulges) && !isAffine(mesh, Math.floor(side / facetsPerCell(mesh)));
  const bulge = curved ? sideDiameter(mesh, side) / 2 : 0;
  return range(mesh.dimension).map((axis) => {
    const values = corners.map((corner) => corner[axis]);
    return [Math.min(...values) - bulge, Math.max(...values) + bulge];
  });
}

/** The value of a comparison on the sides that a tie decides, for a mesh from `withLevels`. */
function tieBreaker(mesh: Mesh, comparison: Scalar): (side: number) => boolean | undefined {
  const [on, below] = (['on', 'below'] as const).map((kind) => new Set(mesh.sides.get(levelName(comparison, kind))));
  if (comparison.operation === 'equal') return (side) => on.has(side);
  const faceted = mesh.dimension === 3 && on.size > 0 && planesOf([comparison], mesh).length === 0;
  const rim = new Set(faceted ? [...on].flatMap((side) => sideVertices(mesh, side)) : []);
  const { rangeOver } = watch(comparison);
  return (side) => {
    if (on.has(side)) return below.has(side);
    const vertices = sideVertices(mesh, side);
    if (vertices.filter((vertex) => rim.has(vertex)).length < 2) return undefined;
    // Where facets stand for a curved wall, their edges stand for its rim, so the face beside one lies on one side.
    const others = vertices.filter((vertex) => !rim.has(vertex));
    const corners = (others.length > 0 ? others : vertices).map((vertex) => vertexPosition(mesh, vertex));
    const centre = centroid(corners);
    return rangeOver(centre.map((at) => [at, at]))[0] === 1;
  };
}

/** The condition on every side of the boundary of a mesh from `withLevels`. */
export function sideConditions(mesh: Mesh, condition: Scalar): SideCondition[] {
  const comparisons = nodesOf([condition]).filter(isComparisonOfPosition);
  const breakers = comparisons.map((comparison) => tieBreaker(mesh, comparison));
  const decisions = new Map<string, Watched>();
  return sidePatches(mesh, Array.from(mesh.sides.get('boundary') ?? [])).flatMap((patch) =>
    Array.from(patch.cells, (cell) => {
      const side = cell * facetsPerCell(mesh) + patch.facet;
      const ties = breakers.map((breaker) => breaker(side));
      const decide = (node: Scalar): Scalar | undefined => {
        const tie = ties[comparisons.indexOf(node)];
        return tie === undefined ? undefined : constant(Number(tie));
      };
      const decided = memo(decisions, ties.join(), () => watch(rewrite([condition], decide)[0]));
      const enclosed = decided.node.value !== undefined || isFunctionOfPosition(decided.node);
      const [least, most] = enclosed ? decided.rangeOver(boxAround(mesh, side)) : [0, 1];
      const holdsAt = (points: readonly number[]): boolean[] => {
        // As inside a cell, comparisons are exact here; those that rounding could turn have just been decided.
        const program = samplingProgram([decided.node], { ...patch, support: 'cell' });
        return Array.from(
          new Evaluator(program, patch, Float64Array.from(points), { mesh }).run(cell),
          (value) => value === 1,
        );
      };
      return { side, cell, patch, decided, throughout: least === most ? least === 1 : undefined, holdsAt };
    }),
  );
}
