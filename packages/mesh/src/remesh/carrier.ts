import { arcBend, bendAlong, type Bend } from '../bend.js';
import type { Carrier } from '../mesh.js';

/** Coordinate i of the point at a parameter. It is exact where both ends of a straight carrier share it. */
export function coordinateOn(carrier: Carrier, t: number, i: number): number {
  if ('radius' in carrier) return carrier.center[i] + carrier.radius * (i === 0 ? Math.cos(t) : Math.sin(t));
  const { from, to, bend } = carrier;
  let psi = 0;
  for (let k = bend.length - 2 + i; k >= 0; k -= 2) psi = psi * (2 * t - 1) + bend[k];
  const onChord = t < 0.5 ? from[i] + t * (to[i] - from[i]) : to[i] - (1 - t) * (to[i] - from[i]);
  return onChord + t * (1 - t) * psi;
}

export const isStraight = (carrier: Carrier): boolean => 'bend' in carrier && carrier.bend.length === 0;

/** The bend of the piece between two parameters, whose chord is (dx, dy). */
export function bendOfPiece(carrier: Carrier, from: number, to: number, dx: number, dy: number): Bend | undefined {
  if ('radius' in carrier) return arcBend(dx, dy, (to - from) / 2);
  if (carrier.bend.length === 0) return undefined;
  return bendAlong([carrier.bend], [0, 1 - from, from], [0, 1 - to, to], Math.hypot(dx, dy));
}
