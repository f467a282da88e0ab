import { locate, oppositeSides, referenceCell, type Mesh } from '@x/mesh';
import { interiorFaces } from '@x/mesh/internal';
import { boundsOf, facetsPerCell, sideVertices, vertexPosition } from '../assembly/places.js';
import { roughPlaces } from '../fit/zero-sets.js';
import { allTerms, type Problem } from '../problem/problem.js';
import { pointsOf } from '../problem/terms.js';
import { range } from '../vectors.js';

const TOUCHING = 1e-12;

/** Names the edges and vertices of a plane mesh at which the data jump, or that goals look at, so that remeshing keeps them. */
export function withFeatures(problem: Problem, mesh: Mesh): Mesh {
  const { low, high, scale } = boundsOf(mesh);
  const terms = allTerms(problem);
  const isOverCells = ({ domain }: (typeof terms)[number]): boolean =>
    'place' in domain && (domain.place === undefined || mesh.regions.has(domain.place));
  const [inside, onSides] = [true, false].map((wanted) =>
    roughPlaces(
      terms.filter((term) => isOverCells(term) === wanted).map(({ integrand }) => integrand),
      [low, high],
    ),
  );
  const carriersOf = ({ planes, spheres }: typeof inside): ((vertex: number) => boolean)[] =>
    [
      ...planes.map(
        ([a, b, c]) =>
          ([x, y]: number[]) =>
            (a * x + b * y + c) / Math.hypot(a, b),
      ),
      ...spheres.map(
        ({ center, radius }) =>
          ([x, y]: number[]) =>
            Math.hypot(x - center[0], y - center[1]) - radius,
      ),
    ].map((distance) => (vertex) => Math.abs(distance(vertexPosition(mesh, vertex))) <= TOUCHING * scale);

  const firstSides = Array.from(interiorFaces(mesh).sides).filter((_, k) => k % 2 === 0);
  const edges = carriersOf(inside).map((holds) => firstSides.filter((side) => sideVertices(mesh, side).every(holds)));
  const crossings = carriersOf(onSides).flatMap((holds) =>
    [...mesh.sides.values()].flatMap((sides) =>
      Array.from(sides).flatMap((side) => {
        const ends = sideVertices(mesh, side).filter(holds);
        return ends.length === 1 ? ends : [];
      }),
    ),
  );
  const { vertexCount } = referenceCell(mesh.shape);
  const marked = [...pointsOf(terms), ...inside.poles, ...onSides.poles].flatMap((point) => {
    const cell = locate(mesh, point)?.cell;
    return range(cell === undefined ? 0 : vertexCount)
      .map((v) => mesh.cells[(cell ?? 0) * vertexCount + v])
      .filter((vertex) =>
        vertexPosition(mesh, vertex).every((x, axis) => Math.abs(x - point[axis]) <= TOUCHING * scale),
      );
  });
  const ascending = (members: readonly number[]): Int32Array => Int32Array.from(new Set(members)).sort();
  // A line needs one direction: its sides are those of the cells on the same side of it.
  const lines = edges.map((sides, k): [string, Int32Array] => [
    `#jump ${k}`,
    ascending(sides.map((side) => aligned(mesh, side))),
  ]);
  return {
    ...mesh,
    sides: new Map([...mesh.sides, ...lines.filter(([, sides]) => sides.length > 0)]),
    points: new Map([...mesh.points, ['#marks', ascending([...crossings, ...marked])]]),
  };
}

/** Of a face's two sides, that whose cell lies to the left when it is run through towards larger x, or else y. */
function aligned(mesh: Mesh, side: number): number {
  const [cell, facet] = [Math.floor(side / facetsPerCell(mesh)), side % facetsPerCell(mesh)];
  const [from, to] = [1, 2].map((turn) => vertexPosition(mesh, mesh.cells[3 * cell + ((facet + turn) % 3)]));
  return (to[0] - from[0]) * Math.SQRT2 + (to[1] - from[1]) > 0 ? side : oppositeSides(mesh)[side];
}
