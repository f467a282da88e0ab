import { sortedSet } from '../arrays.js';
import { withBends, type Bend } from '../bend.js';
import { outsideError } from '../geometry-faults.js';
import type { Mesh } from '../mesh.js';
import { next, plainMesh, previous } from '../topology.js';
import type { Domain } from './domain.js';
import type { Figure } from './figures.js';
import { triangleOf } from './triangulation.js';

/** The mesh with a name for each figure: `members` holds the cells of a region, or the sides of a hole or line. */
export function withNames(mesh: Mesh, figures: readonly Figure[], members: readonly (readonly number[])[]): Mesh {
  const regions = new Map<string, Int32Array>();
  const sides = new Map(mesh.sides);
  figures.forEach((figure, i) => {
    if (figure.role === 'shape' || figure.role === 'guide') return;
    // A hole that other holes swallow makes no boundary, which is no fault.
    if (members[i].length === 0 && figure.role !== 'hole') throw outsideError(figure);
    (figure.role === 'region' ? regions : sides).set(figure.name, sortedSet(members[i]));
  });
  return { ...mesh, regions, sides };
}

/** The triangles inside the domain, as a mesh with names and curves. */
export function extractMesh(domain: Domain): Mesh {
  const { mesh, covers } = domain;
  const { figures } = domain.drawing;
  const triangles: number[] = [];
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++)
    if (domain.holds(triangle)) triangles.push(triangle);

  const members = figures.map((): number[] => []);
  const regionsOfFace = covers.map((cover) => [...cover].filter((figure) => figures[figure].role === 'region'));
  const bends = new Map<number, Bend>();
  triangles.forEach((triangle, cell) => {
    for (const figure of regionsOfFace[mesh.faces[triangle]]) members[figure].push(cell);
    for (let k = 0; k < 3; k++) {
      const side = 3 * triangle + k;
      if (mesh.marks[side] < 0) continue;
      const bend = domain.bend(side);
      if (bend) bends.set(3 * cell + k, bend);
      const onBoundary = !domain.holds(triangleOf(mesh.opposite[side]));
      const { uses } = domain.pieceOf(side);
      for (const use of uses) {
        // A line that retraces itself keeps its first direction.
        if (use !== uses.find(({ figure }) => figure === use.figure)) continue;
        const { role } = figures[use.figure];
        const toTheLeft = use.forward === (mesh.marks[side] % 2 === 0);
        const named = role === 'line' ? onBoundary || toTheLeft : role === 'hole' && onBoundary;
        if (named) members[use.figure].push(3 * cell + k);
      }
    }
  });
  return withNames(withBends(meshOfTriangles(mesh, triangles), bends), figures, members);
}

/**
 * The mesh of some triangles, with one vertex per fan. Parts that only touch at a point get a vertex each there, because
 * nothing flows through a point, and a shared vertex would let it.
 */
export function meshOfTriangles(
  { vertices, corners, opposite }: { vertices: Float64Array; corners: Int32Array; opposite: Int32Array },
  triangles: readonly number[],
): Mesh {
  const UNNUMBERED = -1;
  const numbers = new Int32Array(corners.length);
  for (const triangle of triangles) numbers.fill(UNNUMBERED, 3 * triangle, 3 * triangle + 3);
  const cells = new Int32Array(3 * triangles.length);
  const coordinates: number[] = [];
  for (let at = 0; at < cells.length; at++) {
    const start = 3 * triangles[triangleOf(at)] + (at % 3);
    if (numbers[start] === UNNUMBERED) {
      numbers[start] = coordinates.push(vertices[2 * corners[start]], vertices[2 * corners[start] + 1]) / 2 - 1;
      for (const step of [next, previous]) {
        let side = opposite[step(start)];
        for (; side >= 0 && numbers[step(side)] === UNNUMBERED; side = opposite[step(step(side))]) {
          numbers[step(side)] = numbers[start];
        }
      }
    }
    cells[at] = numbers[start];
  }
  return plainMesh('triangle', Float64Array.from(coordinates), cells);
}
