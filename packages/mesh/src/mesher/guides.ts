import { MeshError } from '../error.js';
import type { Mesh } from '../mesh.js';
import { clip, distance, extentOf, isCircle, pointBeside, type Box, type Carrier, type Segment } from './carriers.js';
import { isPoint, type Drawing } from './figures.js';
import type { Guides, Point } from './geometry.js';

/** Guides may double the mesh, and add so many cells in all and so many each. */
const ALLOWANCE = 20_000;
const ALLOWANCE_EACH = 100;

type Guide = Carrier | { readonly point: Point };

/** Meshes the drawing with as many of the guides as the allowance pays for. Earlier ones win, and points go first. */
export function followGuides(
  drawing: Drawing,
  guides: Guides,
  unguided: Mesh,
  build: (drawing: Drawing, maxCells: number) => Mesh,
): Mesh {
  let best = unguided;
  let kept: Guide[] = [];
  const attempt = (group: Guide[]): void => {
    if (group.length === 0) return;
    const all = [...kept, ...group];
    const carriers = all.filter((guide) => !('point' in guide)) as Carrier[];
    const points = all.flatMap((guide) => ('point' in guide ? [guide.point] : []));
    const figures = [...drawing.figures, { role: 'guide', name: '', path: ['guides'], carriers } as const];
    try {
      best = build({ ...drawing, figures, points }, 2 * unguided.cellCount + ALLOWANCE + ALLOWANCE_EACH * all.length);
      kept = all;
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
      if (group.length === 1) return;
      attempt(group.slice(0, group.length >> 1));
      attempt(group.slice(group.length >> 1));
    }
  };
  attempt(usableGuides(drawing, guides));
  return best;
}

function usableGuides({ bounds, tolerance }: Drawing, { points = [], lines = [], circles = [] }: Guides): Guide[] {
  const extent = extentOf(bounds);
  const box = bounds.map((bound, i) => bound + (i < 2 ? -extent : extent) / 61);
  const gap = ([x, y]: Point): number =>
    Math.hypot(Math.max(0, box[0] - x, x - box[2]), Math.max(0, box[1] - y, y - box[3]));
  const farthest = ([x, y]: Point): number =>
    Math.hypot(Math.max(x - box[0], box[2] - x), Math.max(y - box[1], box[3] - y));
  return [
    ...points.flatMap((point) => (isPoint(point) && gap(point) === 0 ? { point } : [])),
    ...lines.flatMap((line) => segmentAcross(line, box) ?? []),
    ...circles
      .filter(({ center, radius }) => isPoint(center) && radius > gap(center) && radius < farthest(center))
      .map(({ center, radius }) => ({ center, radius })),
  ].filter((guide) => {
    if ('point' in guide) return true;
    if (!isCircle(guide)) return distance(guide.from, guide.to) > 100 * tolerance;
    return guide.radius > 100 * tolerance && 16 * Number.EPSILON * guide.radius < tolerance;
  });
}

/** The part of the line a x + b y + c = 0 in the box. */
function segmentAcross([a, b, c]: readonly [number, number, number], box: Box): Segment | undefined {
  const atX = (x: number): Point => [x, -(c + a * x) / b];
  const atY = (y: number): Point => [-(c + b * y) / a, y];
  const [from, to] = Math.abs(b) >= Math.abs(a) ? [atX(box[0]), atX(box[2])] : [atY(box[1]), atY(box[3])];
  const shares = isPoint(from) && isPoint(to) ? clip({ from, to }, box) : undefined;
  return shares && { from: pointBeside({ from, to }, shares[0]), to: pointBeside({ from, to }, shares[1]) };
}
