import type { Mesh } from '../../mesh.js';
import { referenceCell } from '../../reference-cell.js';

// The marked tetrahedra of Arnold, Mukherjee and Pouly (SIAM J. Sci. Comput. 22, 2000). A mark packs the local edge to
// bisect next (3 bits), their flag (1 bit) and, per face, its peak: the local vertex opposite its marked edge (2 bits).

const { entities } = referenceCell('tetrahedron');
const [, EDGES, FACES] = entities;
const FLAG = 8;

/** The local edge that is bisected next. An interval's mark is 0. */
export const edgeOfMark = (mark: number): number => mark & 7;
const peakOf = (mark: number, face: number): number => (mark >> (4 + 2 * face)) & 3;
const withPeak = (face: number, peak: number): number => peak << (4 + 2 * face);

/** At 4 a + b, the local edge that has neither a nor b. */
const EDGE_WITHOUT = Int8Array.from({ length: 16 }, (_, k) =>
  EDGES.findIndex((ends) => !ends.includes(k >> 2) && !ends.includes(k & 3)),
);

/** The mark of the child in which the new vertex takes the place of one end of the bisected edge. */
export function markOfChild(mark: number, replaced: number): number {
  const ends = EDGES[edgeOfMark(mark)];
  const kept = ends[0] + ends[1] - replaced;
  const inherited = peakOf(mark, replaced);
  // Equal peaks lie off the bisected edge, and put all marked edges in one plane.
  const planar = inherited === peakOf(mark, kept);
  const flagged = planar && (mark & FLAG) !== 0;
  let child = EDGE_WITHOUT[4 * replaced + inherited] | (planar && !flagged ? FLAG : 0);
  for (let face = 0; face < 4; face++) {
    child |= withPeak(face, face === replaced || (face === kept && flagged) ? inherited : replaced);
  }
  return child;
}

/** Marks the longest edge of every cell and face. Ties go by vertex numbers, so that neighbours agree. */
export function longestEdgeMarks({ cells, vertices, cellCount }: Mesh): Uint16Array {
  const marks = new Uint16Array(cellCount);
  const [squares, lows, highs] = [0, 1, 2].map(() => new Float64Array(6));
  const exceeds = (e: number, other: number): boolean =>
    (squares[e] - squares[other] || lows[other] - lows[e] || highs[other] - highs[e]) > 0;
  for (let cell = 0; cell < cellCount; cell++) {
    let longest = 0;
    for (let e = 0; e < 6; e++) {
      const a = cells[4 * cell + EDGES[e][0]];
      const b = cells[4 * cell + EDGES[e][1]];
      lows[e] = Math.min(a, b);
      highs[e] = Math.max(a, b);
      squares[e] = 0;
      for (let i = 0; i < 3; i++) squares[e] += (vertices[3 * a + i] - vertices[3 * b + i]) ** 2;
      if (exceeds(e, longest)) longest = e;
    }
    marks[cell] = longest;
    for (let face = 0; face < 4; face++) {
      let peak = FACES[face][0];
      for (const other of FACES[face]) {
        if (exceeds(EDGE_WITHOUT[4 * face + other], EDGE_WITHOUT[4 * face + peak])) peak = other;
      }
      marks[cell] |= withPeak(face, peak);
    }
  }
  return marks;
}
