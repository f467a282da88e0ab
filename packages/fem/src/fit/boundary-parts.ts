import { constant, InputError, nodesOf, rewrite, ZERO, type Scalar } from '@x/expr';
import { referenceCell, refine, type Mesh } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { sidePatches } from '../assembly/patches.js';
import { boundsOf, facetsPerCell, sideDiameter, sideVertices } from '../assembly/places.js';
import { samplingProgram } from '../assembly/programs.js';
import { fromUnitCube } from '../elements/quadrature.js';
import { describePoint } from '../errors.js';
import { memo } from '../memo.js';
import { isComparisonOfPosition } from '../problem/comparisons.js';
import { combinations, range } from '../vectors.js';
import { isFunctionOfPosition } from '../problem/symbols.js';
import { takesValueOutside } from './branch-and-bound.js';
import { watch, type Watched } from './watched-data.js';
import { sidesOnLevel } from './level-sets.js';
import { slideVertex } from './slide.js';

/** An end of a part this close to a vertex, relative to the coordinates, is at that vertex; Gmsh rounds at 1e-12. */
const COINCIDENCE = 1e-11;
const SAMPLES = 16;

/** The sides on a comparison's level set ride through refinement under this name, since a chord's halves leave a curve. */
const levelName = (comparison: Scalar): string => `\0${comparison.id}`;

interface Verdict {
  readonly side: number;
  readonly mostly: boolean;
  /** Where along the side, from 0 to 1, the condition changes, if it does. */
  readonly change?: number;
  /** It changes and changes back between the samples. */
  readonly hidesPiece?: boolean;
}

function classify(mesh: Mesh, condition: Scalar): Verdict[] {
  const comparisons = nodesOf([condition]).filter(isComparisonOfPosition);
  const levels = comparisons.map((comparison) => new Set(mesh.sides.get(levelName(comparison))));
  const decisions = new Map<string, Watched>();
  return sidePatches(mesh, Array.from(mesh.sides.get('boundary') ?? [])).flatMap((patch) =>
    Array.from(patch.cells, (cell) => {
      const side = cell * facetsPerCell(mesh) + patch.facet;
      const onLevel = levels.map((level) => level.has(side));
      const decide = (node: Scalar): Scalar | undefined => {
        const lies = onLevel[comparisons.indexOf(node)] as boolean | undefined;
        return node.operation === 'equal' && lies !== undefined ? constant(Number(lies)) : lies ? ZERO : undefined;
      };
      const decided = memo(decisions, onLevel.join(), () => watch(rewrite([condition], decide)[0]));
      // As inside a cell, comparisons are exact here; those that rounding could turn have just been decided.
      const program = samplingProgram([decided.node], { ...patch, support: 'cell' });
      const holdsAt = (parameters: number[]): boolean[] => {
        const cube = combinations(range(mesh.dimension - 1).map(() => parameters));
        const points = Float64Array.from(
          cube.flatMap((point) => fromUnitCube(referenceCell(mesh.shape), patch.facet, point)),
        );
        return Array.from(new Evaluator(program, patch, points, { mesh }).run(cell), (value) => value === 1);
      };

      const inset = Math.min(0.5, (COINCIDENCE * boundsOf(mesh).scale) / sideDiameter(mesh, side));
      const parameters = range(SAMPLES + 1).map((k) => inset + ((1 - 2 * inset) * k) / SAMPLES);
      const holds = holdsAt(parameters);
      const mostly = holds.filter(Boolean).length > holds.length / 2;
      const first = holds.indexOf(!holds[0]);
      if (mesh.shape !== 'triangle') return { side, mostly };
      if (first < 0) {
        const value = Number(mostly);
        return {
          side,
          mostly,
          hidesPiece:
            isFunctionOfPosition(decided.node) && takesValueOutside(decided, [value, value], mesh, patch, cell),
        };
      }
      let change = (parameters[first - 1] + parameters[first]) / 2;
      for (let step = (parameters[1] - parameters[0]) / 4; step > Number.EPSILON; step /= 2) {
        change += holdsAt([change])[0] === holds[0] ? step : -step;
      }
      return { side, mostly, change };
    }),
  );
}

/**
 * Puts a vertex wherever a condition changes along an edge. The edge is halved until the nearest vertex is a new one,
 * which then slides there; on a curved edge the halving goes on to the end.
 */
function withVerticesAtEnds(start: Mesh, condition: Scalar): Mesh {
  const settled = new Set<number>();
  for (let mesh = start; ;) {
    const bisections = new Uint8Array(mesh.cellCount);
    const before = mesh;
    const touched = new Set<number>();
    for (const { side, change, hidesPiece } of classify(mesh, condition)) {
      if (hidesPiece) bisections[Math.floor(side / facetsPerCell(mesh))] = 2;
      if (change === undefined) continue;
      const ends = sideVertices(mesh, side);
      if (ends.some((vertex) => touched.has(vertex))) continue;
      const [near, far] = change < 0.5 ? ends : ends.toReversed();
      const movable = near >= start.vertexCount && !settled.has(near);
      const moved = movable ? slideVertex(mesh, near, far, Math.min(change, 1 - change)) : undefined;
      if (moved) [settled, touched].forEach((set) => set.add(near));
      else bisections[Math.floor(side / facetsPerCell(mesh))] = 2;
      mesh = moved ?? mesh;
    }
    const refined = bisections.some(Boolean) ? refine(mesh, bisections).mesh : mesh;
    if (mesh === before && refined.cellCount === mesh.cellCount) return mesh;
    mesh = refined;
  }
}

/** Names the parts of the boundary on which conditions hold. With `keepCells`, each facet goes by its majority. */
export function nameBoundaryParts(start: Mesh, conditions: ReadonlyMap<string, Scalar>, keepCells: boolean): Mesh {
  const comparisons = nodesOf([...conditions.values()]).filter(isComparisonOfPosition);
  const levels = comparisons.map((comparison) => [levelName(comparison), sidesOnLevel(start, comparison)] as const);
  let mesh: Mesh = { ...start, sides: new Map([...start.sides, ...levels]) };
  if (!keepCells) for (const condition of conditions.values()) mesh = withVerticesAtEnds(mesh, condition);

  const sides = new Map([...mesh.sides].filter(([name]) => start.sides.has(name)));
  for (const [name, condition] of conditions) {
    const path = ['boundaries', name];
    if (start.sides.has(name) || start.regions.has(name)) {
      throw new InputError(
        `The mesh already has a place named "${name}"`,
        { path, onKey: true },
        'Choose another name.',
      );
    }
    const chosen = classify(mesh, condition).flatMap(({ side, mostly }) => (mostly ? side : []));
    if (chosen.length === 0) {
      const { low, high } = boundsOf(mesh);
      throw new InputError(
        `The condition for "${name}" matches nothing on the boundary`,
        { path },
        `The mesh spans ${describePoint(low)} to ${describePoint(high)}. The condition must hold along a piece of the boundary, not just at a point.`,
      );
    }
    sides.set(name, Int32Array.from(chosen).sort());
  }
  return { ...mesh, sides };
}
