import fc from 'fast-check';
import { MeshError, locate, triangulate, type Geometry, type Mesh, type Point, type Shape } from '../src/index.js';
import { map } from './checks.js';

export const rectangle = (left: number, bottom: number, right: number, top: number): Shape => ({
  rectangle: [
    [left, bottom],
    [right, top],
  ],
});
export const circle = (x: number, y: number, radius: number): Shape => ({ circle: { center: [x, y], radius } });
export const points = (...numbers: number[]): Point[] =>
  Array.from({ length: numbers.length / 2 }, (_, i) => [numbers[2 * i], numbers[2 * i + 1]]);
export const polygon = (...numbers: number[]): Shape => ({ polygon: points(...numbers) });
export const UNIT_SQUARE = rectangle(0, 0, 1, 1);

/** Uniform numbers in [0, 1), by the Lehmer generator. */
export function random(seed: number): () => number {
  let state = (Math.abs(seed) % 2147483646) + 1;
  const draw = () => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let i = 0; i < 3; i++) draw();
  return draw;
}

/** Drawings around the unit square. On a lattice of tenths they abound in contacts, tangents and shared edges. */
export function geometries(steps: number, nudge: fc.Arbitrary<number> = fc.constant(0)): fc.Arbitrary<Geometry> {
  const between = (low: number, high: number) =>
    fc
      .tuple(fc.noBias(fc.integer({ min: Math.round(low * steps), max: Math.round(high * steps) })), nudge)
      .map(([step, shift]) => step * (1 / steps) + shift);
  const point = fc.tuple(between(-0.1, 1.1), between(-0.1, 1.1));
  const round = fc.record({ center: point, radius: between(0.1, 0.5) });
  const shape: fc.Arbitrary<Shape> = fc.oneof(
    fc.record({ rectangle: fc.tuple(point, point) }),
    fc.record({ circle: round }),
    fc.record({ polygon: fc.array(point, { minLength: 3, maxLength: 4 }) }),
  );
  const named = <T>(prefix: string, entry: fc.Arbitrary<T>, maxLength: number) =>
    fc.array(entry, { maxLength }).map((all) => Object.fromEntries(all.map((one, i) => [prefix + i, one])));
  return fc.record({
    shape: fc.constantFrom(UNIT_SQUARE, circle(0.5, 0.5, 0.5), polygon(0, 0, 0, 1, 0.5, 1, 0.5, 0.5, 1, 0.5, 1, 0)),
    holes: named('hole', shape, 2),
    regions: named('region', shape, 3),
    lines: named('line', fc.array(point, { minLength: 2, maxLength: 3 }), 2),
    guides: fc.record({
      points: fc.array(point, { maxLength: 2 }),
      lines: fc.array(fc.tuple(between(-1, 1), between(-1, 1), between(-1, 1)), { maxLength: 1 }),
      circles: fc.array(round, { maxLength: 1 }),
    }),
  });
}

/** The mesh, after dropping the figures that are rightly refused; undefined if the holes leave nothing. */
export function meshWhatIsValid(geometry: Geometry): { geometry: Geometry; mesh: Mesh } | undefined {
  try {
    return { geometry, mesh: triangulate(geometry) };
  } catch (error) {
    if (!(error instanceof MeshError) || !/outside|itself|no area|no length|nothing/.test(error.message)) throw error;
    const [group, name] = error.path as ['holes', string];
    if (name === undefined) return undefined;
    const others = Object.entries(geometry[group]!).filter(([other]) => other !== name);
    return meshWhatIsValid({ ...geometry, [group]: Object.fromEntries(others) });
  }
}

export function outline(shape: Shape): readonly Point[] {
  if ('polygon' in shape) return shape.polygon;
  const [[left, bottom], [right, top]] = (shape as { rectangle: readonly [Point, Point] }).rectangle;
  return points(left, bottom, right, bottom, right, top, left, top);
}

export function distanceToPolyline(line: readonly Point[], [x, y]: readonly number[]): number {
  const distances = line.slice(1).map(([bx, by], i) => {
    const [ax, ay] = line[i];
    const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
    const t = Math.min(1, Math.max(0, share));
    return Math.hypot(ax + t * (bx - ax) - x, ay + t * (by - ay) - y);
  });
  return Math.min(...distances);
}

/** The distance to a shape's outline, positive inside. */
export function depthIn(shape: Shape, [x, y]: readonly number[]): number {
  if ('circle' in shape)
    return shape.circle.radius - Math.hypot(x - shape.circle.center[0], y - shape.circle.center[1]);
  const ring = [...outline(shape), outline(shape)[0]];
  const crossings = ring.slice(1).filter(([bx, by], i) => {
    const [ax, ay] = ring[i];
    return ay < y !== by < y && x < ax + ((y - ay) / (by - ay)) * (bx - ax);
  });
  return (crossings.length % 2 ? 1 : -1) * distanceToPolyline(ring, [x, y]);
}

export const depthInDomain = ({ shape, holes = {} }: Geometry, point: readonly number[]) =>
  Math.min(depthIn(shape, point), ...Object.values(holes).map((hole) => -depthIn(hole, point)));

/** Throws unless random points are in the mesh and in its regions exactly when they are in the shapes. */
export function checkMembership(geometry: Geometry, mesh: Mesh, count: number): void {
  const draw = random(mesh.cellCount);
  for (let i = 0; i < count; i++) {
    const point = [1.1 * draw() - 0.05, 1.1 * draw() - 0.05];
    const depth = depthInDomain(geometry, point);
    if (Math.abs(depth) < 1e-5) continue;
    const found = locate(mesh, point);
    if (depth > 0 !== (found !== undefined)) throw new Error(`[${point}] is misplaced`);
    if (!found) continue;
    const [x, y] = map(mesh, found.cell, found.reference).positions;
    if (Math.hypot(x - point[0], y - point[1]) > 1e-13) throw new Error(`[${point}] does not map back`);
    for (const [name, shape] of Object.entries(geometry.regions ?? {})) {
      const inRegion = mesh.regions.get(name)!.includes(found.cell);
      if (inRegion !== depthIn(shape, point) > 0) throw new Error(`[${point}] is misplaced in ${name}`);
    }
  }
}

/** The same drawing at another scale and place. */
export function transformed(geometry: Geometry, scale: number, [dx, dy]: Point): Geometry {
  const move = ([x, y]: Point): Point => [dx + scale * x, dy + scale * y];
  const round = ({ center, radius }: { center: Point; radius: number }) => ({
    center: move(center),
    radius: scale * radius,
  });
  const shape = (one: Shape): Shape =>
    'circle' in one ? { circle: round(one.circle) } : { polygon: outline(one).map(move) };
  const each = <T>(entries: Record<string, T> = {}, change: (entry: T) => T) =>
    Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, change(entry)]));
  return {
    shape: shape(geometry.shape),
    holes: each(geometry.holes, shape),
    regions: each(geometry.regions, shape),
    lines: each(geometry.lines, (line) => line.map(move)),
    guides: {
      points: geometry.guides?.points?.map(move),
      lines: geometry.guides?.lines?.map(([a, b, c]) => [a, b, scale * c - a * dx - b * dy]),
      circles: geometry.guides?.circles?.map(round),
    },
  };
}
