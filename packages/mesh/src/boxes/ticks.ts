import { MeshError } from '../error.js';
import type { Guides } from '../mesher/geometry.js';
import { toleranceOf, type Part } from './geometry.js';

/** Per axis, the ascending coordinates of a tensor grid's planes. */
export type Ticks = readonly (readonly number[])[];

const DEFAULT_INTERVALS = 8;
/** By default, boxes are stretched rather than made more than this many. */
const DEFAULT_BOXES = 100;
/** The most boxes that guide planes may force. A jump inside cells costs more than almost any grid. */
const GUIDED_BOXES = 2000;
/** Around a small part, boxes grow by the first of these factors that adds no more than `GRADING_BOXES` in all. */
const GROWTHS = [4, 8, 16];
const GRADING_BOXES = 500;
/** A guide this close to a plane of the grid, relative to the axis, counts as on it. */
const NEARNESS = 1e-6;
/** A guide point may make a box this thin beside the others. */
const THINNEST_FOR_POINT = 0.19;

const gapsOf = (ticks: readonly number[]): number[] => ticks.slice(1).map((tick, i) => tick - ticks[i]);
const lengthOf = (ticks: readonly number[]): number => ticks[ticks.length - 1] - ticks[0];
const distanceTo = (ticks: readonly number[], at: number): number =>
  ticks.reduce((least, tick) => Math.min(least, Math.abs(tick - at)), Infinity);
const withTick = (ticks: readonly number[], at: number, margin: number): readonly number[] =>
  at > ticks[0] && at < ticks[ticks.length - 1] && distanceTo(ticks, at) > margin
    ? [...ticks, at].sort((a, b) => a - b)
    : ticks;

/** Into how many boxes a gap between breakpoints is divided, on an axis of the given length. */
type Spacing = (gap: number, length: number) => number;

function boxCount(breaks: Ticks, spacing: Spacing): number {
  const along = (ticks: readonly number[]): number =>
    gapsOf(ticks).reduce((sum, gap) => sum + spacing(gap, lengthOf(ticks)), 0);
  return breaks.reduce((product, ticks) => product * along(ticks), 1);
}

function divided(ticks: readonly number[], spacing: Spacing): number[] {
  const starts = gapsOf(ticks).flatMap((gap, i) => {
    const count = spacing(gap, lengthOf(ticks));
    return Array.from({ length: count }, (_, step) => ticks[i] + (gap * step) / count);
  });
  return [...starts, ticks[ticks.length - 1]];
}

/** Two boxes at least along each axis give every tetrahedron a vertex inside, which Taylor-Hood elements need. */
const about =
  (size: number): Spacing =>
  (gap, length) =>
    Math.max(1, Math.round(gap / Math.min(size, length / 2)));
const atMost =
  (size: number): Spacing =>
  (gap) =>
    Math.ceil((gap / size) * (1 - 1e-9));

/** The size that makes boxes nearly cubes, or else the least that the default number of boxes allows. */
function defaultSize(breaks: Ticks): number {
  if (breaks.length === 1) return lengthOf(breaks[0]) / DEFAULT_INTERVALS;
  const most = Math.max(DEFAULT_BOXES, boxCount(breaks, about(Infinity)));
  let size = Math.min(...breaks.map((ticks) => Math.min(lengthOf(ticks) / 2, 2 * Math.min(...gapsOf(ticks)))));
  while (boxCount(breaks, about(size)) > most) size *= 1.05;
  return size;
}

function withGuidePlanes(start: Ticks, planes: NonNullable<Guides['planes']>): Ticks {
  const forced = (breaks: Ticks): number => boxCount(breaks, () => 1);
  const most = 2 * forced(start) + GUIDED_BOXES;
  return planes.reduce<Ticks>((breaks, plane) => {
    const axes = breaks.flatMap((_, axis) => (plane[axis] === 0 ? [] : axis));
    if (axes.length !== 1) return breaks;
    const [axis] = axes;
    const at = -plane[breaks.length] / plane[axis] + 0;
    const guided = breaks.with(axis, withTick(breaks[axis], at, NEARNESS * lengthOf(breaks[axis])));
    return forced(guided) <= most ? guided : breaks;
  }, start);
}

/**
 * Adds planes around the parts that are small along two axes or three. Refinement keeps a box's proportions, so needles
 * that end on such a part would never resolve the field around it.
 */
function withGrading(start: Ticks, parts: readonly Part[], size: number, spacing: Spacing): Ticks {
  const graded = (growth: number): Ticks =>
    parts.reduce((breaks, { spans }) => {
      const width = spans.map(([low, high]) => high - low).sort((a, b) => a - b)[1];
      return breaks.map((unchanged, axis) => {
        let ticks = unchanged;
        for (let reach = (growth * width) / 3; reach > 0 && reach < size / 2; reach *= growth) {
          for (const at of [spans[axis][0] - reach, spans[axis][1] + reach]) ticks = withTick(ticks, at, reach / 2);
        }
        return ticks;
      });
    }, start);
  const most = boxCount(start, spacing) + GRADING_BOXES;
  return GROWTHS.map(graded).find((breaks) => boxCount(breaks, spacing) <= most) ?? start;
}

function withGuidePoints(start: Ticks, points: NonNullable<Guides['points']>, size: number, spacing: Spacing): Ticks {
  const solid = start.length > 1;
  const most = 2 * boxCount(start, spacing) + (solid ? DEFAULT_BOXES / 2 : GUIDED_BOXES);
  return points.reduce<Ticks>((breaks, point) => {
    const guided = breaks.map((ticks, axis) => {
      const margin = solid ? THINNEST_FOR_POINT * Math.min(size, lengthOf(ticks) / 2) : NEARNESS * lengthOf(ticks);
      return withTick(ticks, point[axis], margin);
    });
    const reached = guided.every((ticks, axis) => distanceTo(ticks, point[axis]) <= NEARNESS * lengthOf(ticks));
    return reached && boxCount(guided, spacing) <= most ? guided : breaks;
  }, start);
}

/** A grid through the faces of all parts, and through the guides that cost little. */
export function fittedTicks(
  parts: readonly Part[],
  givenSize: number | undefined,
  guides: Guides,
  mostCells: number,
): Ticks {
  if (givenSize !== undefined && !(givenSize > 0 && givenSize < Infinity)) {
    const suggestion = 'Give the longest side that a box of the grid may have, or leave size out.';
    throw new MeshError(`The size ${givenSize} is not a finite positive number`, suggestion, { path: ['size'] });
  }
  const tolerance = toleranceOf(parts[0]);
  const faces = parts[0].spans.map((ends, axis) =>
    parts
      .flatMap(({ spans }) => spans[axis])
      .reduce<readonly number[]>((ticks, at) => withTick(ticks, at, tolerance), ends),
  );
  const planes = withGuidePlanes(faces, guides.planes ?? []);
  const size = givenSize ?? defaultSize(planes);
  const spacing = givenSize === undefined ? about(size) : atMost(size);
  const graded = planes.length > 1 ? withGrading(planes, parts.slice(1), size, spacing) : planes;
  const breaks = withGuidePoints(graded, guides.points ?? [], size, spacing);
  const cellCount = (breaks.length === 1 ? 1 : 6) * boxCount(breaks, spacing);
  if (cellCount > mostCells) {
    const [cause, suggestion, path] =
      givenSize === undefined
        ? ['A grid through all holes and regions', 'Mesh this domain with Gmsh.', []]
        : [`The size ${size}`, 'Use a larger size or none: refinement adds cells where they are needed.', ['size']];
    throw new MeshError(`${cause} would give ${cellCount} cells; the limit is ${mostCells}`, suggestion, { path });
  }
  return breaks.map((ticks) => divided(ticks, spacing));
}

/** The regular grid, on whose planes all parts must end. */
export function regularTicks(parts: readonly Part[], divisions: readonly number[]): Ticks {
  return parts[0].spans.map((ends, axis) => {
    const ticks = divided(ends, () => divisions[axis]);
    // Thirds and the like are typed with about seven digits.
    const margin = (1e-6 * lengthOf(ends)) / divisions[axis] + 2 * toleranceOf(parts[0]);
    for (const { role, name, path, spans } of parts) {
      const stray = spans[axis].find((at) => distanceTo(ticks, at) > margin);
      if (stray === undefined) continue;
      throw new MeshError(
        `The ${role} '${name}' does not follow the grid of ${divisions.join(' by ')} divisions: it ends at ${'xyz'[axis]} = ${stray}`,
        'Leave out divisions, so that the mesh follows it, or choose divisions that it lies on.',
        { path },
      );
    }
    return ticks;
  });
}
