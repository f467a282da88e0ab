import { BoxTree } from '../box-tree.js';
import type { Point } from './geometry.js';

export interface Segment {
  readonly from: Point;
  readonly to: Point;
}

export interface Circle {
  readonly center: Point;
  readonly radius: number;
}

/** An input curve that mesh edges must follow. */
export type Carrier = Segment | Circle;

/** Low x and y, then high x and y. */
export type Box = readonly number[];

export const isCircle = (carrier: Carrier): carrier is Circle => 'radius' in carrier;
export const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);
export const extentOf = (box: Box): number => Math.max(box[2] - box[0], box[3] - box[1]);
export const widthOf = (box: Box): number => Math.min(box[2] - box[0], box[3] - box[1]);

export function boxOf(carrier: Carrier): Box {
  if (isCircle(carrier)) {
    const { center, radius } = carrier;
    return [center[0] - radius, center[1] - radius, center[0] + radius, center[1] + radius];
  }
  const { from, to } = carrier;
  return [Math.min(from[0], to[0]), Math.min(from[1], to[1]), Math.max(from[0], to[0]), Math.max(from[1], to[1])];
}

export function treeOf(carriers: readonly Carrier[]): BoxTree {
  return new BoxTree(Float64Array.from(carriers.flatMap(boxOf)), 2);
}

/** Calls `visit` for each pair of carriers whose boxes are within `reach`, the lower number first. */
export function forNearPairs(carriers: readonly Carrier[], reach: number, visit: (i: number, j: number) => void): void {
  const tree = treeOf(carriers);
  carriers.forEach((carrier, i) => {
    for (const j of tree.near(boxOf(carrier), reach)) if (j > i) visit(i, j);
  });
}

/** The point at `along` times the segment from its start, and `left` times its length to its left. */
export function pointBeside({ from, to }: Segment, along: number, left = 0): Point {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  return [from[0] + (along * dx - left * dy), from[1] + (along * dy + left * dx)];
}

/** The inverse of `pointBeside`. */
export function placeBeside({ from, to }: Segment, point: Point): { along: number; left: number } {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const x = point[0] - from[0];
  const y = point[1] - from[1];
  const squared = dx * dx + dy * dy;
  return { along: (x * dx + y * dy) / squared, left: (dx * y - dy * x) / squared };
}

/** The point at a share of the chord's arc, which turns left by twice `halfAngle`. */
export function pointOnArc(chord: Segment, halfAngle: number, share: number): Point {
  if (halfAngle === 0) return pointBeside(chord, share);
  const length = Math.sin(share * halfAngle) / Math.sin(halfAngle);
  const turn = (share - 1) * halfAngle;
  return pointBeside(chord, length * Math.cos(turn), length * Math.sin(turn));
}

export function nearestOn(carrier: Carrier, point: Point): Point {
  if (!isCircle(carrier)) return pointBeside(carrier, Math.min(1, Math.max(0, placeBeside(carrier, point).along)));
  const { center, radius } = carrier;
  const away = distance(center, point);
  return away === 0 ? [center[0] + radius, center[1]] : pointBeside({ from: center, to: point }, radius / away);
}

export const distanceTo = (carrier: Carrier, point: Point): number => distance(point, nearestOn(carrier, point));

/** The share of the segment's length at which it enters and leaves the box, if it does. */
export function clip({ from, to }: Segment, box: Box): [number, number] | undefined {
  let enter = 0;
  let leave = 1;
  for (const axis of [0, 1]) {
    const step = to[axis] - from[axis];
    if (step === 0 && (from[axis] < box[axis] || from[axis] > box[axis + 2])) return undefined;
    if (step === 0) continue;
    const shares = [(box[axis] - from[axis]) / step, (box[axis + 2] - from[axis]) / step];
    enter = Math.max(enter, Math.min(...shares));
    leave = Math.min(leave, Math.max(...shares));
  }
  return enter < leave ? [enter, leave] : undefined;
}

/**
 * Where two carriers cross or are tangent. Segments that meet at an end, or overlap, give nothing, since their ends are
 * vertices anyway.
 */
export function crossings(first: Carrier, second: Carrier, tolerance: number): Point[] {
  if (isCircle(first)) {
    return isCircle(second) ? circlesCross(first, second, tolerance) : segmentCrossesCircle(second, first, tolerance);
  }
  return isCircle(second) ? segmentCrossesCircle(first, second, tolerance) : segmentsCross(first, second, tolerance);
}

/** The ends of either segment that lie on the other. */
export function touchingEnds(first: Segment, second: Segment, tolerance: number): Point[] {
  return [
    ...[first.from, first.to].filter((end) => distanceTo(second, end) <= tolerance),
    ...[second.from, second.to].filter((end) => distanceTo(first, end) <= tolerance),
  ];
}

function segmentsCross(first: Segment, second: Segment, tolerance: number): Point[] {
  const start = placeBeside(second, first.from).left;
  const end = placeBeside(second, first.to).left;
  if (start * end >= 0 || placeBeside(first, second.from).left * placeBeside(first, second.to).left >= 0) return [];
  if (touchingEnds(first, second, tolerance).length > 0) return [];
  const [x, y] = pointBeside(first, start / (start - end));
  // Segments on one line pass the sign tests by round-off.
  if (distanceTo(second, [x, y]) > 0.01 * distance(second.from, second.to)) return [];
  return [[second.from[0] === second.to[0] ? second.from[0] : x, second.from[1] === second.to[1] ? second.from[1] : y]];
}

function segmentCrossesCircle(segment: Segment, { center, radius }: Circle, tolerance: number): Point[] {
  const length = distance(segment.from, segment.to);
  const { along, left } = placeBeside(segment, center);
  const depth = radius - Math.abs(left) * length;
  if (depth < -tolerance) return [];
  const halfChord = Math.sqrt(depth * (2 * radius - depth)) / length;
  const shares = depth <= tolerance ? [along] : [along - halfChord, along + halfChord];
  return shares.filter((share) => share > 0 && share < 1).map((share) => pointBeside(segment, share));
}

function circlesCross(first: Circle, second: Circle, tolerance: number): Point[] {
  // Measured from the smaller circle, the crossings lose no digits to the larger.
  const [small, large] = first.radius <= second.radius + tolerance ? [first, second] : [second, first];
  const apart = distance(small.center, large.center);
  const outerOverlap = small.radius + large.radius - apart;
  const innerOverlap = apart - (large.radius - small.radius);
  if (apart <= tolerance || outerOverlap < -tolerance || innerOverlap < -tolerance) return [];
  const axis = { from: small.center, to: large.center };
  if (outerOverlap <= tolerance) return [pointBeside(axis, small.radius / apart)];
  if (innerOverlap <= tolerance) return [pointBeside(axis, -small.radius / apart)];
  const along = ((apart - large.radius) * (apart + large.radius) + small.radius ** 2) / (2 * apart);
  const height = Math.sqrt(Math.max(0, (small.radius - along) * (small.radius + along)));
  return [pointBeside(axis, along / apart, height / apart), pointBeside(axis, along / apart, -height / apart)];
}
