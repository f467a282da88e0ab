import * as z from 'zod';
import type { Shape } from '../mesh-description.js';
import { named, record } from './schema-parts.js';

const length = z.union([z.number(), z.string()], 'Give a number.');
const POINT =
  'Give a point as [x, y], with decimal points rather than commas. In 3D there are only boxes; mesh other solids with Gmsh.';
const point = z.array(length, POINT).length(2, POINT);
const points = (advice: string): z.ZodArray<typeof point> => z.array(point, advice);

const SHAPE =
  'Give exactly one of interval, rectangle, polygon, circle and box, as in "{ rectangle: [[0, 0], [1, 1]] }".';
const INTERVAL = 'Give the two ends, as in [0, 1].';
const BOX = 'Give two opposite corners, as in [[0, 0, 0], [1, 1, 1]]; in the plane, use a rectangle.';
const RECTANGLE = 'Give two opposite corners, as in [[0, 0], [1, 1]].';
const shape = record(
  {
    interval: z.array(length, INTERVAL).length(2, INTERVAL).optional(),
    rectangle: points(RECTANGLE).length(2, RECTANGLE).optional(),
    polygon: points('Give a list of corners, as in [[0, 0], [1, 0], [0, 1]].').optional(),
    circle: record({ center: point, radius: length }, 'Give "{ center: [x, y], radius: r }".').optional(),
    box: z.array(z.array(length, BOX).length(3, BOX), BOX).length(2, BOX).optional(),
  },
  SHAPE,
).refine((given) => Object.values(given).filter(Boolean).length === 1, SHAPE) as z.ZodType<Shape>;

const DIVISIONS = 'Give the number of cells along each axis, as in [8, 8].';
const count = z.int(DIVISIONS).positive(DIVISIONS);
export const meshSchema = record(
  {
    shape: shape.optional(),
    file: z.string('Give the path of a Gmsh file.').optional(),
    holes: named(shape, 'bore: { circle: { center: [0, 0], radius: 1 } }').optional(),
    regions: named(shape, 'steel: { rectangle: [[0, 0], [1, 1]] }').optional(),
    // The length of a point is checked once the dimension is known.
    lines: named(
      z.array(z.array(length, POINT), 'Give a list of points, as in [[0, 0], [1, 1]].'),
      'cut: [[0, 0], [1, 1]]',
    ).optional(),
    boundaries: named(z.string('Give a condition, such as x == 0.'), 'left: x == 0').optional(),
    size: length.optional(),
    divisions: z.union([count, z.array(count, DIVISIONS)], DIVISIONS).optional(),
  },
  'Give a shape or a Gmsh file, as in "mesh: { shape: { rectangle: [[0, 0], [1, 1]] } }".',
);
