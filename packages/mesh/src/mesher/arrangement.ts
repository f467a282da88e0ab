import { append } from '../arrays.js';
import { BoxTree } from '../box-tree.js';
import { MeshError, formatPoint } from '../error.js';
import { boxOf, crossings, distance, distanceTo, forNearPairs, isCircle, nearestOn } from './carriers.js';
import { placeBeside, pointOnArc, treeOf, widthOf, type Carrier, type Circle } from './carriers.js';
import type { Drawing } from './figures.js';
import type { Point } from './geometry.js';

const MAX_ARC = Math.PI / 8;
/** A guide point this near a vertex or curve, as a share of the domain's width, is taken to be on it. */
const SNAP = 1e-6;

/** A stretch of one or more carriers between two neighbouring vertices. */
export interface Piece {
  readonly from: number;
  readonly to: number;
  /** Positive when it turns left. */
  readonly curvature: number;
  readonly uses: { readonly carrier: number; readonly figure: number; readonly forward: boolean }[];
}

/** All carriers, cut where they meet. The chords of the pieces form the same plane graph as the pieces. */
export interface Arrangement {
  readonly carriers: readonly Carrier[];
  readonly points: readonly Point[];
  readonly pieces: readonly Piece[];
}

export function unresolvedError(place: readonly number[]): MeshError {
  return new MeshError(
    `The outlines near ${formatPoint(place)} come too close to be meshed, without coinciding`,
    'Make them meet exactly there, or move them apart.',
    { path: [] },
  );
}

export const halfAngleOf = (curvature: number, chord: number): number => Math.asin((curvature * chord) / 2);

/** Points that merge with an earlier one within the tolerance. */
class PointPool {
  readonly points: Point[] = [];
  private readonly buckets = new Map<string, number[]>();

  constructor(private readonly tolerance: number) {}

  add(point: Point): number {
    const [column, row] = point.map((coordinate) => Math.floor(coordinate / this.tolerance));
    for (let k = 0; k < 9; k++) {
      const bucket = this.buckets.get(`${column + (k % 3) - 1} ${row + Math.floor(k / 3) - 1}`);
      const twin = bucket?.find((vertex) => distance(this.points[vertex], point) <= this.tolerance);
      if (twin !== undefined) return twin;
    }
    append(this.buckets, `${column} ${row}`, this.points.length);
    return this.points.push(point) - 1;
  }
}

const treeOfPoints = (points: readonly Point[]): BoxTree =>
  new BoxTree(Float64Array.from(points.flatMap((point) => [...point, ...point])), 2);

export function arrange({ figures, points: wishes, bounds, tolerance }: Drawing): Arrangement {
  const carriers = figures.flatMap((figure) => figure.carriers);
  const owners = figures.flatMap((figure, i) => figure.carriers.map(() => i));
  const pool = new PointPool(tolerance);
  const { points } = pool;
  const stops = carriers.map(
    (carrier) => new Set(isCircle(carrier) ? [] : [pool.add(carrier.from), pool.add(carrier.to)]),
  );
  forNearPairs(carriers, tolerance, (i, j) => {
    for (const point of crossings(carriers[i], carriers[j], tolerance)) {
      const vertex = pool.add(point);
      stops[i].add(vertex);
      stops[j].add(vertex);
    }
  });

  const tree = treeOf(carriers);
  const carriersNear = (point: Point, reach: number): number[] =>
    tree.near([...point, ...point], reach).filter((i) => distanceTo(carriers[i], point) <= reach);
  const snap = Math.max(SNAP * widthOf(bounds), tolerance);
  const [corners, earlier] = [treeOfPoints(points), treeOfPoints(wishes)];
  wishes.forEach((wish, i) => {
    if (corners.near([...wish, ...wish], snap).length > 0 || earlier.near([...wish, ...wish], snap)[0] < i) return;
    const [carrier] = carriersNear(wish, snap).map((j) => carriers[j]);
    pool.add(carrier && distanceTo(carrier, wish) > tolerance / 1e4 ? nearestOn(carrier, wish) : wish);
  });
  points.forEach((point, vertex) => carriersNear(point, tolerance).forEach((i) => stops[i].add(vertex)));

  const between = new Map<string, Piece[]>();
  carriers.forEach((carrier, i) => {
    const chain = isCircle(carrier)
      ? chainAround(carrier, stops[i], pool)
      : sortedBy(stops[i], (vertex) => placeBeside(carrier, points[vertex]).along);
    for (let k = 1; k < chain.length; k++) {
      const forward = chain[k - 1] < chain[k];
      const [from, to] = forward ? [chain[k - 1], chain[k]] : [chain[k], chain[k - 1]];
      if (from === to) continue;
      const curvature = isCircle(carrier) ? (forward ? 1 : -1) / carrier.radius : 0;
      const use = { carrier: i, figure: owners[i], forward };
      const sagPerCurvature = distance(points[from], points[to]) ** 2 / 8;
      const twin = between
        .get(`${from} ${to}`)
        ?.find((piece) => Math.abs(piece.curvature - curvature) * sagPerCurvature <= tolerance);
      if (twin) twin.uses.push(use);
      else append(between, `${from} ${to}`, { from, to, curvature, uses: [use] });
    }
  });
  return { carriers, points, pieces: separateChords([...between.values()].flat(), points, tolerance) };
}

function sortedBy(vertices: Iterable<number>, key: (vertex: number) => number): number[] {
  return Array.from(vertices, (vertex) => ({ vertex, key: key(vertex) }))
    .sort((a, b) => a.key - b.key)
    .map(({ vertex }) => vertex);
}

/** The closed counter-clockwise chain through the stops, with further vertices to keep the arcs short. */
function chainAround({ center, radius }: Circle, stops: ReadonlySet<number>, pool: PointPool): number[] {
  const angleOf = (vertex: number): number => {
    const angle = Math.atan2(pool.points[vertex][1] - center[1], pool.points[vertex][0] - center[0]);
    // The cut lies at an angle that no symmetric drawing has, so round-off cannot move a stop across it.
    return angle < -0.1 ? angle + 2 * Math.PI : angle;
  };
  const ring = stops.size > 0 ? sortedBy(stops, angleOf) : [pool.add([center[0] + radius, center[1]])];
  const chain = ring.flatMap((vertex, k) => {
    const start = angleOf(vertex);
    const sweep = (k + 1 < ring.length ? angleOf(ring[k + 1]) : angleOf(ring[0]) + 2 * Math.PI) - start;
    const count = Math.max(1, Math.ceil(sweep / MAX_ARC - 1e-4));
    return Array.from({ length: count }, (_, step) => {
      const angle = start + (sweep * step) / count;
      return step === 0
        ? vertex
        : pool.add([center[0] + radius * Math.cos(angle), center[1] + radius * Math.sin(angle)]);
    });
  });
  return [...chain, ring[0]];
}

/**
 * Halves arcs until no vertex lies between an arc and its chord, and no two pieces share a chord. As the pieces do not
 * cross, their chords then do not either.
 */
function separateChords(pieces: readonly Piece[], points: Point[], tolerance: number): readonly Piece[] {
  for (let before = 0; before < points.length;) {
    before = points.length;
    const tree = treeOfPoints(points);
    const sharing = new Map<string, Piece[]>();
    for (const piece of pieces) append(sharing, `${piece.from} ${piece.to}`, piece);
    pieces = pieces.flatMap((piece) => {
      if (piece.curvature === 0) return [piece];
      const chord = { from: points[piece.from], to: points[piece.to] };
      const length = distance(chord.from, chord.to);
      const halfAngle = halfAngleOf(piece.curvature, length);
      const inLens = (vertex: number): boolean => {
        const { along, left } = placeBeside(chord, points[vertex]);
        if (vertex === piece.from || vertex === piece.to || along <= 0 || along >= 1) return false;
        const outward = -Math.sign(halfAngle) * left;
        // The circle through the chord's ends, in units of the chord.
        const withinArc = outward ** 2 + outward / Math.tan(Math.abs(halfAngle)) < along * (1 - along);
        return outward >= -tolerance / length / 4 && (outward <= 0 || withinArc);
      };
      const shared = sharing.get(`${piece.from} ${piece.to}`)?.length !== 1;
      if (!shared && !tree.near(boxOf(chord), length * Math.abs(halfAngle) + tolerance).some(inLens)) return [piece];
      if (length < 8 * tolerance) throw unresolvedError(chord.from);
      const middle = points.push(pointOnArc(chord, halfAngle, 0.5)) - 1;
      return [
        { ...piece, to: middle },
        { ...piece, from: middle },
      ];
    });
    if (points.length > 1e6) throw unresolvedError(points[points.length - 1]);
  }
  return pieces;
}
