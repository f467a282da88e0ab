import { append } from '../arrays.js';
import { isAffine } from '../cell-map.js';
import type { Mesh } from '../mesh.js';
import { cross, difference, dot, normalOfSide, sixfoldVolume, unit, vertexAt, verticesOfSide } from '../tetrahedron.js';
import { oppositeSides } from '../topology.js';

/** No tetrahedron may be left with less than this share of its volume. */
const LEAST_VOLUME = 0.4;
/** The sine of the angle up to which a direction lies in a face or along an edge. */
const PARALLEL = 1e-11;

function namesOfMembers(sets: ReadonlyMap<string, Int32Array>): Map<number, string> {
  const names = new Map<number, string>();
  [...sets.values()].forEach((members, set) => {
    for (const member of members) names.set(member, `${names.get(member) ?? ''} ${set}`);
  });
  return names;
}

/**
 * Returns a function that moves a vertex of the mesh, in place, to a point on one of its edges, unless that would spoil
 * a cell or change the domain or anything named.
 */
export function vertexSlider(
  mesh: Mesh,
  candidates: ReadonlySet<number>,
): (vertex: number, to: readonly number[]) => boolean {
  const { cells, vertices } = mesh;
  const original = vertices.slice();
  const opposite = oppositeSides(mesh);
  const [regions, names] = [mesh.regions, mesh.sides].map(namesOfMembers);
  const pinned = new Set([...mesh.points.values()].flatMap((members) => [...members]));
  const cornersAt = new Map<number, number[]>();
  cells.forEach((vertex, corner) => candidates.has(vertex) && append(cornersAt, vertex, corner));
  /** What a side parts, or undefined if it parts nothing. */
  const labelOf = (side: number): string | undefined => {
    const [here, there] = [side, opposite[side]].map((own) => `${names.get(own)}/${regions.get(own >> 2)}`);
    return here === there && !names.has(side) ? undefined : `${here}|${there}`;
  };

  const keepsSurfaces = (vertex: number, corners: readonly number[], direction: readonly number[]): boolean => {
    const faces = corners
      .flatMap((corner) => [1, 2, 3].map((k) => (corner & ~3) + ((corner + k) & 3)))
      .filter((side) => labelOf(side) !== undefined)
      .map((side) => ({ label: labelOf(side), normal: normalOfSide(mesh, side), ends: verticesOfSide(mesh, side) }));
    return faces.every((face) => {
      // An edge at which a surface ends or turns must stay on its line.
      const goesOn = (end: number): boolean =>
        faces.some(
          (other) =>
            other !== face &&
            other.label === face.label &&
            other.ends.includes(end) &&
            dot(other.normal, face.normal) > 0,
        );
      const staysInLine = (end: number): boolean =>
        Math.hypot(...cross(direction, unit(difference(vertexAt(mesh, end), vertexAt(mesh, vertex))))) <= PARALLEL;
      return (
        Math.abs(dot(face.normal, direction)) <= PARALLEL &&
        face.ends.every((end) => end === vertex || goesOn(end) || staysInLine(end))
      );
    });
  };

  return (vertex, to) => {
    const from = vertexAt(mesh, vertex);
    const corners = cornersAt.get(vertex) ?? [];
    if (pinned.has(vertex) || corners.some((corner) => !isAffine(mesh, corner >> 2))) return false;
    if (!keepsSurfaces(vertex, corners, unit(difference(to, from)))) return false;
    vertices.set(to, 3 * vertex);
    const sound = corners.every(
      (corner) =>
        sixfoldVolume(vertices, cells, corner & ~3) >= LEAST_VOLUME * sixfoldVolume(original, cells, corner & ~3),
    );
    if (!sound) vertices.set(from, 3 * vertex);
    return sound;
  };
}
