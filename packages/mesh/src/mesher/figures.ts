import { formatPoint, MeshError } from '../error.js';
import { claimName, isCoordinate, type Path } from '../geometry-faults.js';
import {
  crossings,
  distance,
  extentOf,
  forNearPairs,
  touchingEnds,
  treeOf,
  type Box,
  type Carrier,
  type Segment,
} from './carriers.js';
import type { Geometry, Point, Shape } from './geometry.js';

/** One shape or polyline of the input, checked and broken into carriers. */
export interface Figure {
  readonly role: 'shape' | 'hole' | 'region' | 'line' | 'guide';
  readonly name: string;
  readonly path: Path;
  readonly carriers: readonly Carrier[];
}

export interface Drawing {
  /** The outer shape comes first. */
  readonly figures: readonly Figure[];
  /** Places that should become vertices. */
  readonly points: readonly Point[];
  /** The box around the outer shape. */
  readonly bounds: Box;
  /** Things closer than this coincide. */
  readonly tolerance: number;
}

const GROUPS = { holes: 'hole', regions: 'region', lines: 'line' } as const;

/** Checks a geometry, apart from its guides and from faults that only the arrangement shows. */
export function readDrawing(geometry: Geometry): Drawing {
  const bounds = treeOf(carriersOfShape(geometry.shape, ['shape'], 0)).bounds;
  const extent = extentOf(bounds);
  const tolerance = 1e-10 * extent + 8 * Number.EPSILON * Math.max(...bounds.map(Math.abs));
  if (extent < 1e-40 || tolerance > 1e-5 * extent) {
    const message = `The shape is only ${extent} wide, which its coordinates cannot resolve`;
    throw new MeshError(message, 'Move the origin to the shape, or use a smaller unit.', { path: ['shape'] });
  }
  const figures: Figure[] = [
    { role: 'shape', name: '', path: ['shape'], carriers: carriersOfShape(geometry.shape, ['shape'], tolerance) },
  ];
  const roles = new Map<string, string>();
  for (const group of ['holes', 'regions', 'lines'] as const) {
    for (const [name, entry] of Object.entries<Shape | readonly Point[]>(geometry[group] ?? {})) {
      const path = [group, name];
      const role = GROUPS[group];
      claimName(roles, name, role, path);
      const carriers =
        group === 'lines'
          ? polyline(entry as readonly Point[], path, tolerance)
          : carriersOfShape(entry as Shape, path, tolerance);
      figures.push({ role, name, path, carriers });
    }
  }
  return { figures, points: [], bounds, tolerance };
}
export const isPoint = (point: readonly number[]): point is Point =>
  Array.isArray(point) && point.length === 2 && point.every(isCoordinate);

function checkPoint(point: Point, path: Path): void {
  if (isPoint(point)) return;
  const message = `[${String(point)}] is not a point of two finite coordinates`;
  throw new MeshError(message, 'Write a point as [x, y], with numbers below 1e40.', { path });
}

function checkPoints(points: readonly Point[], path: Path): void {
  if (!Array.isArray(points)) throw new MeshError('A list of points is needed', 'Write [[x, y], [x, y], …].', { path });
  points.forEach((point, i) => checkPoint(point, [...path, i]));
}

function carriersOfShape(shape: Shape, path: Path, tolerance: number): Carrier[] {
  if (typeof shape === 'object' && shape !== null) {
    if ('rectangle' in shape) return rectangle(shape.rectangle, [...path, 'rectangle'], tolerance);
    if ('polygon' in shape) return polygon(shape.polygon, [...path, 'polygon'], tolerance);
    if ('circle' in shape) {
      const { center, radius } = shape.circle;
      checkPoint(center, [...path, 'circle', 'center']);
      if (isCoordinate(radius) && radius > 100 * tolerance) return [{ center, radius }];
      const fault = isCoordinate(radius) && radius > 0 ? 'too small beside the domain' : 'not a finite positive number';
      const suggestion = 'Give a positive radius of at least 1e-7 of the size of the domain.';
      throw new MeshError(`The radius ${radius} is ${fault}`, suggestion, { path: [...path, 'circle', 'radius'] });
    }
  }
  throw new MeshError('This is not a plane shape', 'Give a rectangle, a polygon or a circle.', { path });
}

function rectangle(corners: readonly [Point, Point], path: Path, tolerance: number): Segment[] {
  checkPoints(corners, path);
  const suggestion = 'Give two opposite corners, which differ in both x and y.';
  if (corners.length !== 2) throw new MeshError('A rectangle needs two corners', suggestion, { path });
  const [left, bottom, right, top] = treeOf([{ from: corners[0], to: corners[1] }]).bounds;
  if (Math.min(right - left, top - bottom) <= 4 * tolerance) {
    const message = `The rectangle from ${formatPoint(corners[0])} to ${formatPoint(corners[1])} has no area`;
    throw new MeshError(message, suggestion, { path });
  }
  const points: Point[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return points.map((from, i) => ({ from, to: points[(i + 1) % 4] }));
}

function withoutRepeats(points: readonly Point[], tolerance: number): Point[] {
  const kept: Point[] = [];
  for (const point of points)
    if (kept.length === 0 || distance(point, kept[kept.length - 1]) > tolerance) kept.push(point);
  return kept;
}

function polyline(points: readonly Point[], path: Path, tolerance: number): Segment[] {
  checkPoints(points, path);
  const kept = withoutRepeats(points, tolerance);
  if (kept.length < 2) throw new MeshError('The line has no length', 'Give at least two different points.', { path });
  return kept.slice(1).map((to, i) => ({ from: kept[i], to }));
}

function polygon(points: readonly Point[], path: Path, tolerance: number): Segment[] {
  checkPoints(points, path);
  const kept = withoutRepeats(points, tolerance);
  while (kept.length > 1 && distance(kept[0], kept[kept.length - 1]) <= tolerance) kept.pop();
  if (kept.length < 3) {
    throw new MeshError('The polygon has no area', 'Give at least three points that are not on one line.', { path });
  }
  const edges = kept.map((from, i) => ({ from, to: kept[(i + 1) % kept.length] }));
  // The first pass only measures the outer shape, from which the tolerance follows.
  if (tolerance > 0) checkSimple(edges, points, path, tolerance);
  return edges;
}

function checkSimple(edges: readonly Segment[], points: readonly Point[], path: Path, tolerance: number): void {
  forNearPairs(edges, tolerance, (i, j) => {
    const shared = j === i + 1 ? edges[j].from : j === edges.length - 1 && i === 0 ? edges[i].from : undefined;
    const [crossing] = crossings(edges[i], edges[j], tolerance);
    const place = crossing ?? touchingEnds(edges[i], edges[j], tolerance).find((end) => end !== shared);
    if (!place) return;
    const describe = ({ from, to }: Segment): string => `the edge from ${formatPoint(from)} to ${formatPoint(to)}`;
    const verb = crossing ? 'crosses' : 'touches';
    throw new MeshError(
      `The polygon ${verb} itself at ${formatPoint(place)}: ${describe(edges[i])} ${verb} ${describe(edges[j])}`,
      crossing
        ? 'List the points in the order in which they follow one another around the outline.'
        : 'The outline must enclose an area and not double back; give a slit a small opening.',
      { path: [...path, points.indexOf(edges[j].from)] },
    );
  });
}
