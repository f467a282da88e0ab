import type { Scalar } from '@x/expr';
import { referenceCell, refine, type Mesh } from '@x/mesh';
import { boundsOf, sideDiameter, sideVertices } from '../assembly/places.js';
import { fromUnitCube } from '../elements/quadrature.js';
import { isFunctionOfPosition } from '../problem/symbols.js';
import { range } from '../vectors.js';
import { takesValueOutside } from './branch-and-bound.js';
import { sideConditions, type SideCondition } from './side-conditions.js';
import { slideVertex } from './slide.js';

/** An end of a part this close to a vertex, relative to the coordinates, is at that vertex; Gmsh rounds at 1e-12. */
const COINCIDENCE = 1e-11;
const SAMPLES = 16;

interface EdgeVerdict {
  readonly mostly: boolean;
  /** Where along the side, from 0 to 1, the condition changes, if it does. */
  readonly change?: number;
  /** It changes and changes back between the samples. */
  readonly hidesPiece?: boolean;
}

/** Whether a condition holds on an edge of a plane mesh, or at an end of a 1D mesh. */
export function judgeEdge(mesh: Mesh, { side, cell, patch, decided, throughout, holdsAt }: SideCondition): EdgeVerdict {
  if (throughout !== undefined) return { mostly: throughout };
  const holdsAlong = (parameters: number[]): boolean[] =>
    holdsAt(
      parameters.flatMap((at) =>
        fromUnitCube(referenceCell(mesh.shape), patch.facet, mesh.dimension === 2 ? [at] : []),
      ),
    );
  const inset = Math.min(0.5, (COINCIDENCE * boundsOf(mesh).scale) / sideDiameter(mesh, side));
  const parameters = range(SAMPLES + 1).map((k) => inset + ((1 - 2 * inset) * k) / SAMPLES);
  const holds = holdsAlong(parameters);
  const mostly = holds.filter(Boolean).length > holds.length / 2;
  const first = holds.indexOf(!holds[0]);
  if (first < 0) {
    const value = Number(mostly);
    const hidesPiece =
      isFunctionOfPosition(decided.node) && takesValueOutside(decided, [value, value], mesh, patch, cell);
    return { mostly, hidesPiece };
  }
  let change = (parameters[first - 1] + parameters[first]) / 2;
  for (let step = (parameters[1] - parameters[0]) / 4; step > Number.EPSILON; step /= 2) {
    change += holdsAlong([change])[0] === holds[0] ? step : -step;
  }
  return { mostly, change };
}

/**
 * Puts a vertex wherever a condition changes along an edge. The edge is halved until the nearest vertex is a new one,
 * which then slides there; on a curved edge or a quadrilateral the halving goes on to the end.
 */
export function withVerticesAtEnds(start: Mesh, condition: Scalar): Mesh {
  const settled = new Set<number>();
  for (let mesh = start; ;) {
    const bisections = new Uint8Array(mesh.cellCount);
    const before = mesh;
    const touched = new Set<number>();
    for (const onSide of sideConditions(before, condition)) {
      const { change, hidesPiece } = judgeEdge(before, onSide);
      if (hidesPiece) bisections[onSide.cell] = 2;
      if (change === undefined) continue;
      const ends = sideVertices(mesh, onSide.side);
      if (ends.some((vertex) => touched.has(vertex))) continue;
      const [near, far] = change < 0.5 ? ends : ends.toReversed();
      const movable = mesh.shape === 'triangle' && near >= start.vertexCount && !settled.has(near);
      const moved = movable ? slideVertex(mesh, near, far, Math.min(change, 1 - change)) : undefined;
      if (moved) [settled, touched].forEach((set) => set.add(near));
      else bisections[onSide.cell] = 2;
      mesh = moved ?? mesh;
    }
    const refined = bisections.some(Boolean) ? refine(mesh, bisections).mesh : mesh;
    if (mesh === before && refined.cellCount === mesh.cellCount) return mesh;
    mesh = refined;
  }
}
