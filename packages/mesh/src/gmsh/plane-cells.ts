import { mean } from '../arrays.js';
import { reversed, withBends, type Bend } from '../bend.js';
import { mapPoints } from '../cell-map.js';
import { determinantsOfTriangle } from '../curved-triangle.js';
import { formatPoint } from '../error.js';
import { gridMesh } from '../grid.js';
import type { Mesh } from '../mesh.js';
import { OUTWARD_FACETS, referenceCell } from '../reference-cell.js';
import type { Contents } from './contents.js';
import type { Cursor } from './cursor.js';
import { bendThrough, EdgeBends } from './edge-bends.js';
import { cellsOnNodes, cornersOf, positionOf, strayNode, type Cells, type Element } from './elements.js';
import { findPlaneFault } from './plane-faults.js';

/** A quadrilateral counts as convex if its Jacobian nowhere falls below this share of its mean. */
const CONVEXITY = 1e-3;

/** Quadrilaterals, if `keepQuadrilaterals` and all elements are convex ones; otherwise triangles. */
export function planeCells(
  cursor: Cursor,
  contents: Contents,
  elements: readonly Element[],
  keepQuadrilaterals: boolean,
): Cells {
  checkPlane(cursor, contents, elements);
  const bends = new EdgeBends();
  const rings = elements.map((element) => ringOf(element, contents, bends));
  const build = (
    shape: 'triangle' | 'quadrilateral',
    cells: readonly number[][],
    origins: readonly Element[],
  ): Cells => {
    const straight = cellsOnNodes(shape, cells.flat(), origins, contents);
    const edges = shape === 'triangle' ? OUTWARD_FACETS.triangle : referenceCell(shape).entities[1];
    const curved = new Map<number, Bend>();
    cells.forEach((corners, cell) =>
      edges.forEach(([from, to], facet) => {
        const bend = bends.get(corners[from], corners[to]);
        if (bend) curved.set(edges.length * cell + facet, bend);
      }),
    );
    return { ...straight, mesh: withBends(straight.mesh, curved) };
  };

  const pieces = rings.map((ring) => (ring.length === 3 ? [ring] : halves(ring, contents, bends)));
  const origins = pieces.flatMap((own, i) => own.map(() => elements[i]));
  const triangles = build('triangle', pieces.flat(), origins);
  const fault = findPlaneFault(triangles.mesh);
  if (fault) {
    const { type, offset } = origins[fault.cell];
    const remark = type.shape === 'quadrilateral' ? '; it is half of a quadrilateral, which may be twisted' : '';
    throw cursor.error(fault.message + remark, fault.suggestion, offset);
  }
  if (!keepQuadrilaterals || rings.some((ring) => ring.length === 3)) return triangles;
  const quadrilaterals = build(
    'quadrilateral',
    rings.map(([a, b, c, d]) => [a, b, d, c]),
    elements,
  );
  return areConvex(quadrilaterals.mesh) ? quadrilaterals : triangles;
}

function checkPlane(cursor: Cursor, contents: Contents, elements: readonly Element[]): void {
  const stray = strayNode(contents, elements, 2);
  if (stray === undefined) return;
  const [place, level] = [formatPoint(positionOf(contents, stray)), positionOf(contents, elements[0].nodes[0])[2]];
  throw cursor.error(
    `The mesh is not in a plane z = constant: there is a node at ${place}, and another at z = ${level}`,
    'If this is the skin of a solid, add a Physical Volume and mesh with gmsh -3. Draw a plane domain in the xy-plane.',
    contents.nodeOffsets[stray],
  );
}

/** An element's corners, counter-clockwise. Its curved edges go to `bends`. */
function ringOf(element: Element, { coordinates }: Contents, bends: EdgeBends): number[] {
  const corners = cornersOf(element);
  const following = (k: number): number => corners[(k + 1) % corners.length];
  const span = (to: number, axis: number): number => coordinates[3 * to + axis] - coordinates[3 * corners[0] + axis];
  const inner = element.type.order - 1;
  let area = 0;
  corners.forEach((node, k) => {
    area += span(node, 0) * span(following(k), 1) - span(node, 1) * span(following(k), 0);
    if (inner === 0) return;
    // Gmsh lists the inner nodes of one edge after the other, behind the corners.
    const between = element.nodes.slice(corners.length + k * inner, corners.length + (k + 1) * inner);
    bends.set(node, following(k), bendThrough([node, ...between, following(k)], coordinates));
  });
  // Some programs write a triangle as a quadrilateral with a repeated corner.
  const distinct = corners.filter((node, k) => node !== following(k));
  const [first, ...others] = distinct.length === 3 ? distinct : corners;
  return [first, ...(area < 0 ? others.reverse() : others)];
}

/** The better two triangles of a quadrilateral. The diagonal is bent through its centre only if a straight one is poor. */
function halves(ring: readonly number[], { coordinates }: Contents, bends: EdgeBends): number[][] {
  const points = Float64Array.from(ring.flatMap((node) => [coordinates[3 * node], coordinates[3 * node + 1]]));
  const sides = ring.map((node, k) => bends.get(node, ring[(k + 1) % 4]));
  const cut = (a: number, bend: Bend | undefined): { a: number; bend: Bend | undefined; least: number } => {
    const [b, c, d] = [a + 1, a + 2, (a + 3) % 4];
    const determinants = [
      ...determinantsOfTriangle(points, [a, b, c], [sides[b], reversed(bend), sides[a]]),
      ...determinantsOfTriangle(points, [a, c, d], [sides[c], sides[d], bend]),
    ];
    const diagonal = Math.hypot(points[2 * a] - points[2 * c], points[2 * a + 1] - points[2 * c + 1]);
    return { a, bend, least: Math.min(...determinants) / diagonal / (bend ? 2 : 1) };
  };
  const throughCentre = (a: number): Bend =>
    [0, 1].map((i) =>
      sides.reduce((sum, side, k) => sum + (side?.[i] ?? 0) / 2 + (-1) ** (k + a + 1) * points[2 * k + i], 0),
    );
  const cuts = [0, 1].flatMap((a) => [cut(a, undefined), ...(sides.some(Boolean) ? [cut(a, throughCentre(a))] : [])]);
  const best = cuts.reduce((better, other) =>
    other.least > better.least + 1e-8 * Math.abs(better.least) ? other : better,
  );
  const [a, b, c, d] = ring.map((_, k) => ring[(best.a + k) % 4]);
  bends.set(a, c, best.bend);
  return [
    [a, b, c],
    [a, c, d],
  ];
}

function areConvex(mesh: Mesh): boolean {
  const steps = mesh.curves ? 6 : 1;
  const { vertices: samples, vertexCount } = gridMesh('quadrilateral', [0, 0], [1, 1], [steps, steps]);
  const [positions, j] = [new Float64Array(samples.length), new Float64Array(2 * samples.length)];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    mapPoints(mesh, cell, samples, positions, j);
    const determinants = Array.from(
      { length: vertexCount },
      (_, k) => j[4 * k] * j[4 * k + 3] - j[4 * k + 1] * j[4 * k + 2],
    );
    if (!(Math.min(...determinants) > CONVEXITY * mean(determinants))) return false;
  }
  return true;
}
