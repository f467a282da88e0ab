import { referenceCell, type Mesh } from '@x/mesh';
import { memo } from '../memo.js';
import { forEachHangingVertex } from '../space/hanging.js';
import { centroid } from '../vectors.js';

export const facetsPerCell = (mesh: Mesh): number => referenceCell(mesh.shape).entities[mesh.dimension - 1].length;

export function sideVertices(mesh: Mesh, side: number): number[] {
  const { vertexCount, entities } = referenceCell(mesh.shape);
  const facets = entities[mesh.dimension - 1];
  const base = Math.floor(side / facets.length) * vertexCount;
  return facets[side % facets.length].map((vertex) => mesh.cells[base + vertex]);
}

export function vertexPosition({ vertices, dimension }: Mesh, vertex: number): number[] {
  return Array.from(vertices.subarray(vertex * dimension, (vertex + 1) * dimension));
}

export const sideCorners = (mesh: Mesh, side: number): number[][] =>
  sideVertices(mesh, side).map((vertex) => vertexPosition(mesh, vertex));

/** Of a point that is given by its coordinates or by its name. */
export const positionOf = (mesh: Mesh, point: readonly number[] | string): readonly number[] =>
  typeof point === 'string' ? vertexPosition(mesh, mesh.points.get(point)?.[0] ?? 0) : point;

export function cellCentre(mesh: Mesh, cell: number): number[] {
  const { vertexCount } = referenceCell(mesh.shape);
  const corners = Array.from(mesh.cells.subarray(cell * vertexCount, (cell + 1) * vertexCount), (vertex) =>
    vertexPosition(mesh, vertex),
  );
  return centroid(corners);
}

const masks = new WeakMap<Int32Array, Uint8Array>();

/** 1 for each cell of the named region. */
export function regionMask(mesh: Mesh, name: string): Uint8Array {
  const cells = mesh.regions.get(name) ?? new Int32Array(0);
  return memo(masks, cells, () => {
    const mask = new Uint8Array(mesh.cellCount);
    for (const cell of cells) mask[cell] = 1;
    return mask;
  });
}

const liftings = new WeakMap<Mesh, Map<string, Float64Array>>();

/** The vertex values of the continuous function that is 1 on a named boundary part, line or point set. */
export function vertexIndicator(mesh: Mesh, place: string): Float64Array {
  return memo(
    memo(liftings, mesh, () => new Map<string, Float64Array>()),
    place,
    () => {
      const indicator = new Float64Array(mesh.vertexCount);
      const sides = mesh.sides.get(place);
      const vertices = sides ? Array.from(sides).flatMap((side) => sideVertices(mesh, side)) : mesh.points.get(place);
      for (const vertex of vertices ?? []) indicator[vertex] = 1;
      forEachHangingVertex(mesh, (vertex, a, b) => (indicator[vertex] = (indicator[a] + indicator[b]) / 2));
      return indicator;
    },
  );
}

export interface Bounds {
  readonly low: readonly number[];
  readonly high: readonly number[];
  /** The longest side. */
  readonly extent: number;
  /** The largest coordinate, or the extent if that is larger. */
  readonly scale: number;
}

const bounds = new WeakMap<Float64Array, Bounds>();

export function boundsOf({ vertices, dimension }: Mesh): Bounds {
  return memo(bounds, vertices, () => {
    const low = new Array<number>(dimension).fill(Infinity);
    const high = new Array<number>(dimension).fill(-Infinity);
    for (let k = 0; k < vertices.length; k++) {
      low[k % dimension] = Math.min(low[k % dimension], vertices[k]);
      high[k % dimension] = Math.max(high[k % dimension], vertices[k]);
    }
    const extent = Math.max(...high.map((value, axis) => value - low[axis]));
    return { low, high, extent, scale: Math.max(extent, ...low.map(Math.abs), ...high.map(Math.abs)) };
  });
}

export function sideDiameter(mesh: Mesh, side: number): number {
  const corners = sideCorners(mesh, side);
  return Math.max(...corners.flatMap((a) => corners.map((b) => Math.hypot(...a.map((value, i) => value - b[i])))));
}

/** `faces` names all facets between two cells, unless the mesh has a place of that name. */
export const isOnFaces = ({ regions, sides }: Mesh, place: string | undefined): boolean =>
  place === 'faces' && !regions.has(place) && !sides.has(place);
