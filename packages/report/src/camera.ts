import type { Surface } from './data.js';

type Vector = readonly [number, number, number];

/** A parallel projection: the directions of the picture's right and top, and towards the eye. */
export interface Camera {
  readonly axes: readonly [right: Vector, up: Vector, eye: Vector];
  /** The box around the surface, in its own coordinates and in the camera's. */
  readonly bounds: Box;
  readonly seen: Box;
}

interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

const ELEVATION = 0.45;

function boxAlong({ dimension, positions }: Surface, axes: readonly Vector[]): Box {
  const ends = axes.map(([a, b, c]) => {
    let [low, high] = [Infinity, -Infinity];
    for (let k = 0; k < positions.length; k += dimension) {
      const along = a * positions[k] + b * positions[k + 1] + (dimension === 3 ? c * positions[k + 2] : 0);
      if (along < low) low = along;
      if (along > high) high = along;
    }
    return low <= high ? [low, high] : [0, 0];
  });
  return { low: ends.map(([low]) => low), high: ends.map(([, high]) => high) };
}

const cameras = new WeakMap<Surface, Camera>();

function aim(surface: Surface): Camera {
  const plain = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ] as const;
  const bounds = boxAlong(surface, plain);
  if (surface.dimension === 2) return { axes: plain, bounds, seen: bounds };
  // The longer of the level sides runs across the picture.
  const azimuth = bounds.high[0] - bounds.low[0] > 1.2 * (bounds.high[1] - bounds.low[1]) ? -1.05 : 0.55;
  const [cos, sin, level, rise] = [Math.cos(azimuth), Math.sin(azimuth), Math.cos(ELEVATION), Math.sin(ELEVATION)];
  const axes = [
    [-sin, cos, 0],
    [-rise * cos, -rise * sin, level],
    [level * cos, level * sin, rise],
  ] as const;
  return { axes, bounds, seen: boxAlong(surface, axes) };
}

export function cameraFor(surface: Surface): Camera {
  const camera = cameras.get(surface) ?? aim(surface);
  cameras.set(surface, camera);
  return camera;
}

/** Per point the column, the row and the nearness to the eye, all in pixels. */
export function project(surface: Surface, width: number, height: number): Float32Array {
  const { dimension, positions } = surface;
  const { axes, seen } = cameraFor(surface);
  const across = width / (seen.high[0] - seen.low[0]);
  const scales = [across, -height / (seen.high[1] - seen.low[1]), across];
  const origins = [seen.low[0], seen.high[1], seen.low[2]];
  const screen = new Float32Array((3 * positions.length) / dimension);
  for (let axis = 0; axis < dimension; axis++) {
    const [a, b, c] = axes[axis];
    const [scale, origin] = [scales[axis], origins[axis]];
    for (let k = 0, slot = axis; k < positions.length; k += dimension, slot += 3)
      screen[slot] =
        scale * (a * positions[k] + b * positions[k + 1] + (dimension === 3 ? c * positions[k + 2] : 0) - origin);
  }
  return screen;
}
