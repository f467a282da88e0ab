import { formatPoint, MeshError } from '../error.js';
import { claimName, isCoordinate } from '../geometry-faults.js';
import type { Guides } from '../mesher/geometry.js';

/** Two opposite corners, with one coordinate each for an interval or three for a box. */
export type Corners = readonly [readonly number[], readonly number[]];

/** A domain made of intervals or of boxes. Holes and regions may overlap, cut and touch one another and the boundary. */
export interface BoxGeometry {
  shape: Corners;
  /** Each name goes to the boundary that the hole makes. */
  holes?: Record<string, Corners>;
  regions?: Record<string, Corners>;
  /** The longest side that a box of the grid may have. */
  size?: number;
  /** A regular grid, in place of `size`. */
  divisions?: readonly number[];
  guides?: Guides;
  /** A `size` or `divisions` that would give more cells is refused at once. At most, and by default, five million. */
  mostCells?: number;
}

/** A checked shape, hole or region: its lower and upper end along each axis, cut back to the shape. */
export interface Part {
  readonly role: 'shape' | 'hole' | 'region';
  readonly name: string;
  readonly path: readonly string[];
  readonly spans: readonly (readonly [number, number])[];
}

/** Coordinates closer than this coincide. */
export function toleranceOf({ spans }: Part): number {
  const extent = Math.max(...spans.map(([low, high]) => high - low));
  return 1e-10 * extent + 8 * Number.EPSILON * Math.max(...spans.flat().map(Math.abs));
}

/** The shape, then the holes and regions. */
export function readParts(geometry: BoxGeometry): Part[] {
  const dimension = geometry.shape[0]?.length === 1 ? 1 : 3;
  const read = (role: Part['role'], name: string, path: string[], corners: Corners, shape?: Part): Part => {
    const [kind, suggestion] =
      dimension === 1
        ? ['an interval', 'Give two different ends.']
        : ['a box', 'Give two opposite corners, which differ in x, y and z.'];
    if (corners.length !== 2 || !corners.every((corner) => corner.length === dimension && corner.every(isCoordinate))) {
      throw new MeshError(`This is not ${kind} with finite coordinates`, suggestion, { path });
    }
    const [from, to] = corners;
    const spans = from.map((start, axis) => [Math.min(start, to[axis]), Math.max(start, to[axis])] as const);
    const part = { role, name, path, spans };
    const least = Math.max(100 * toleranceOf(shape ?? part), 1e-40);
    if (spans.some(([low, high]) => high - low <= least)) {
      const message = `${formatPoint(from)} and ${formatPoint(to)} do not span ${kind} that a mesh can resolve`;
      throw new MeshError(message, suggestion, { path });
    }
    if (!shape) return part;
    const within = (at: number, [low, high]: readonly number[]): number => Math.min(high, Math.max(low, at));
    return {
      ...part,
      spans: shape.spans.map((limits, axis) => [within(spans[axis][0], limits), within(spans[axis][1], limits)]),
    };
  };
  const parts = [read('shape', '', ['shape'], geometry.shape)];
  const roles = new Map<string, string>();
  for (const role of ['hole', 'region'] as const) {
    for (const [name, corners] of Object.entries(geometry[`${role}s`] ?? {})) {
      const path = [`${role}s`, name];
      claimName(roles, name, role, path);
      parts.push(read(role, name, path, corners, parts[0]));
    }
  }
  return parts;
}
