import { append } from '../arrays.js';
import { formatPoint } from '../error.js';
import { OUTWARD_FACETS } from '../reference-cell.js';
import { cross, difference, dot, sixfoldVolume } from '../tetrahedron.js';
import type { Contents, ElementType } from './contents.js';
import type { Cursor } from './cursor.js';
import { cornersOf, elementsOfBlock, positionOf, type Element } from './elements.js';

/** The faces of Gmsh's solids, counter-clockwise from outside. */
// prettier-ignore
const FACES: Partial<Record<ElementType['shape'], readonly (readonly number[])[]>> = {
  tetrahedron: OUTWARD_FACETS.tetrahedron,
  hexahedron: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
  prism: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]],
  pyramid: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
};

/** A node may miss a face or an edge by this share of its size, as in a file written with few digits. */
const FLATNESS = 1e-6;
/** Nodes are ranked along this direction, which cuts a grid of boxes as Kuhn does. */
const UPHILL = [1, Math.SQRT2, Math.sqrt(3)];
/** No piece may have less than this share of the mean volume, if a vertex at the centre can avoid it. */
const LEAST_SHARE = 0.05;

/** Repeated corners, by which some programs make a prism of a hexahedron, count once. */
const facesOf = ({ type, nodes }: Element): number[][] =>
  (FACES[type.shape] ?? []).map((face) => [...new Set(face.map((k) => nodes[k]))]).filter((face) => face.length > 2);

function centreOf(contents: Contents, nodes: readonly number[]): number[] {
  return [0, 1, 2].map((i) => nodes.reduce((sum, node) => sum + contents.coordinates[3 * node + i], 0) / nodes.length);
}

/**
 * Cuts a solid into tetrahedra, by the rule of Dompierre et al. (1999): each face from its lowest corner, so that
 * neighbours agree, and the solid from its own. If that gives poor ones, they meet at a new node in the centre.
 */
export function tetrahedraOf(cursor: Cursor, contents: Contents, element: Element): number[][] {
  const height = (node: number): number => dot(positionOf(contents, node), UPHILL);
  const lowest = (nodes: readonly number[]): number =>
    nodes.reduce((a, b) => ((height(a) - height(b) || a - b) < 0 ? a : b));
  const triangles = facesOf(element).flatMap((face) => {
    const first = face.indexOf(lowest(face));
    return face.slice(2).map((_, k) => [0, k + 1, k + 2].map((step) => face[(first + step) % face.length]));
  });
  const cone = (tip: number, leastShare: number): number[][] | undefined => {
    const pieces = triangles.filter((triangle) => !triangle.includes(tip)).map((triangle) => [tip, ...triangle]);
    const volumes = pieces.map((piece) => sixfoldVolume(contents.coordinates, piece));
    const mean = volumes.reduce((sum, volume) => sum + volume, 0) / volumes.length;
    return pieces.length > 0 && volumes.every((volume) => volume / mean > leastShare) ? pieces : undefined;
  };
  const corners = cornersOf(element);
  const centre = centreOf(contents, corners);
  const pieces = cone(lowest(corners), LEAST_SHARE) ?? cone(contents.coordinates.push(...centre) / 3 - 1, 1e-9);
  if (pieces) return pieces;
  throw cursor.error(
    `The ${element.type.shape} at ${formatPoint(centre)} is too flat or twisted to be cut into tetrahedra`,
    'Mesh with tetrahedra: remove Recombine.',
    element.offset,
  );
}

/** Whether a face is plane with straight edges: as many nodes lie on it, and on each edge, as belong there. */
function isFlat(contents: Contents, { type: { order, complete }, nodes }: Element, face: readonly number[]): boolean {
  const corners = face.map((node) => positionOf(contents, node));
  const points = nodes.map((node) => positionOf(contents, node));
  const edges = corners.map((corner, k) => difference(corners[(k + 1) % face.length], corner));
  const margin = FLATNESS * Math.max(...edges.map((edge) => Math.hypot(...edge)));
  const normal = cross(difference(corners[2], corners[0]), difference(corners[face.length - 1], corners[1]));
  const onFace = (point: number[]): boolean =>
    Math.abs(dot(difference(point, corners[0]), normal)) <= margin * Math.hypot(...normal);
  const onEdge = (point: number[], k: number): boolean =>
    Math.hypot(...cross(difference(point, corners[k]), edges[k])) <= margin * Math.hypot(...edges[k]);
  const inner = !complete ? 0 : face.length === 4 ? (order - 1) ** 2 : ((order - 1) * (order - 2)) / 2;
  return (
    corners.every(onFace) &&
    points.filter(onFace).length >= face.length * order + inner &&
    edges.every((_, k) => points.filter((point) => onEdge(point, k)).length > order)
  );
}

/** Solids become straight tetrahedra, unless they are tetrahedra of order 2. That must change no boundary or name. */
export function checkFlatFaces(cursor: Cursor, contents: Contents, elements: readonly Element[]): void {
  const isKept = ({ type }: Element): boolean => type.shape === 'tetrahedron' && type.order <= 2;
  if (elements.every(isKept)) return;
  const keyOf = (face: readonly number[]): string => face.toSorted((a, b) => a - b).join();
  const groupsOf = ({ physicalTags }: Element): string => keyOf([...new Set(physicalTags.map(Math.abs))]);
  const users = new Map<string, Element[]>();
  for (const element of elements) for (const face of facesOf(element)) append(users, keyOf(face), element);
  const named = new Set(
    contents.blocks
      .filter(({ type, physicalTags }) => type.dimension === 2 && physicalTags.length > 0)
      .flatMap((block) => elementsOfBlock(cursor, contents, block).map((element) => keyOf(cornersOf(element)))),
  );
  for (const element of elements.filter((other) => !isKept(other))) {
    for (const face of facesOf(element)) {
      const key = keyOf(face);
      const [first, second] = users.get(key) ?? [];
      const hidden = second && groupsOf(first) === groupsOf(second) && !named.has(key);
      if (hidden || isFlat(contents, element, face)) continue;
      const { shape, order } = element.type;
      const where = `${second ? 'between regions or on a physical surface' : 'on the boundary'} at ${formatPoint(centreOf(contents, face))}`;
      throw cursor.error(
        `A ${shape} of order ${order} has a ${order > 1 ? 'curved' : 'warped'} face ${where}, and only tetrahedra of order 2 can be curved`,
        shape === 'tetrahedron'
          ? 'Save the mesh with -order 2.'
          : 'Mesh with tetrahedra (remove Recombine), and save with -order 2 to keep curved faces.',
        element.offset,
      );
    }
  }
}
