import { createScope, InputError, type Path } from '@x/expr';
import type { Geometry, Point, Shape as NumericShape } from '@x/mesh';
import type { Coordinates, Length, Shape } from '../mesh-description.js';
import type { Problem } from '../problem.js';

/** The shapes of a problem with their constant expressions worked out. */
export function geometryOf({ mesh, fields, define }: Problem, outline: Shape): Geometry {
  const scope = createScope({ fields, define });
  const number = (given: Length, path: Path): number => {
    const { value } = scope.scalar(given, path);
    if (value !== undefined) return value;
    throw new InputError(
      'A length or coordinate must be a fixed number',
      { path },
      'Use numbers, pi and constant definitions.',
    );
  };
  const point = ([x, y]: Coordinates, path: Path): Point => [number(x, [...path, 0]), number(y, [...path, 1])];
  const points = (list: readonly Coordinates[], path: Path): Point[] =>
    list.map((entry, k) => point(entry, [...path, k]));
  const shape = (given: Shape, path: Path): NumericShape => {
    if ('polygon' in given && given.polygon) return { polygon: points(given.polygon, [...path, 'polygon']) };
    if ('circle' in given && given.circle) {
      const { center, radius } = given.circle;
      return {
        circle: {
          center: point(center, [...path, 'circle', 'center']),
          radius: number(radius, [...path, 'circle', 'radius']),
        },
      };
    }
    const [low, high] = points('rectangle' in given ? given.rectangle : [], [...path, 'rectangle']);
    return { rectangle: [low, high] };
  };
  const each = <From, To>(
    key: string,
    named: Readonly<Record<string, From>> = {},
    convert: (given: From, path: Path) => To,
  ): Record<string, To> =>
    Object.fromEntries(Object.entries(named).map(([name, given]) => [name, convert(given, ['mesh', key, name])]));
  return {
    shape: shape(outline, ['mesh', 'shape']),
    holes: each('holes', mesh.holes, shape),
    regions: each('regions', mesh.regions, shape),
    lines: each('lines', mesh.lines, points),
    size: mesh.size === undefined ? undefined : number(mesh.size, ['mesh', 'size']),
    divisions: mesh.divisions && [mesh.divisions[0], mesh.divisions[1]],
  };
}

export function boundingBox(shape: NumericShape): [Point, Point] {
  const points =
    'circle' in shape
      ? [-1, 1].map((sign) => shape.circle.center.map((coordinate) => coordinate + sign * shape.circle.radius))
      : 'polygon' in shape
        ? shape.polygon
        : shape.rectangle;
  const extreme = (pick: (a: number, b: number) => number, start: number): Point => [
    points.reduce((best, point) => pick(best, point[0]), start),
    points.reduce((best, point) => pick(best, point[1]), start),
  ];
  return [extreme(Math.min, Infinity), extreme(Math.max, -Infinity)];
}
