import type { Mesh } from './mesh.js';

const STRIDE = 2 ** 26;

/** One number for the way from one vertex to another. */
export const directedKey = (from: number, to: number): number => from * STRIDE + to;
/** One number for the edge between two vertices. */
export const edgeKey = (a: number, b: number): number => (a < b ? directedKey(a, b) : directedKey(b, a));

/** The hanging vertices of a triangle mesh, by the `edgeKey` of the edge that each halves. */
export function hangingMiddles({ halvedEdges = new Int32Array() }: Mesh): Map<number, number> {
  const middles = new Map<number, number>();
  for (let at = 0; at < halvedEdges.length; at += 3) {
    middles.set(edgeKey(halvedEdges[at], halvedEdges[at + 1]), halvedEdges[at + 2]);
  }
  return middles;
}

export function refuseHangingTriangles(mesh: Mesh, caller: string): void {
  if (!mesh.halvedEdges) return;
  throw new RangeError(`${caller} needs conforming triangles, but quarterTriangles left hanging vertices in this mesh`);
}
