import { withRoom } from '../../arrays.js';
import { bendOfSide, withBends, type Bend } from '../../bend.js';
import { isAffine } from '../../cell-map.js';
import { edgeKey, hangingMiddles } from '../../halved-edges.js';
import type { Mesh } from '../../mesh.js';
import { next, previous } from '../../topology.js';
import { childRegions, type Refinement } from '../refinement.js';
import { bendsOfQuarters, isTooSmall, middleOf, NODES, QUARTERS } from './quarter-cell.js';

const WHOLE = [[0, 1, 2]];

/**
 * Cuts each marked triangle into four similar ones, with no closure: vertices hang to any depth. Names and curves carry
 * over, and old vertices keep their numbers. Cells about a hundred roundings of their coordinates wide are left whole.
 */
export function quarterTriangles(mesh: Mesh, marks: Uint8Array): Pick<Refinement, 'mesh' | 'parents' | 'corners'> {
  if (mesh.shape !== 'triangle') throw new RangeError(`quarterTriangles needs triangles, not ${mesh.shape} cells`);
  if (marks.length !== mesh.cellCount) {
    throw new RangeError(`marks has ${marks.length} entries; it needs ${mesh.cellCount}`);
  }
  const room = marks.reduce((sum, mark) => sum + (mark ? 4 : 1), 0);
  const cells = new Int32Array(3 * room);
  const parents = new Int32Array(room);
  const corners = new Float64Array(6 * room);
  const firstChild = new Int32Array(mesh.cellCount + 1);
  const bends = new Map<number, Bend>();
  const middles = hangingMiddles(mesh);
  const nodes = new Int32Array(6);
  let vertices = mesh.vertices.slice();
  let { vertexCount } = mesh;
  let cellCount = 0;

  const halve = (side: number): number => {
    const key = edgeKey(mesh.cells[next(side)], mesh.cells[previous(side)]);
    const known = middles.get(key);
    if (known !== undefined) return known;
    vertices = withRoom(vertices, 2 * vertexCount + 2);
    for (let i = 0; i < 2; i++) vertices[2 * vertexCount + i] = middleOf(mesh, side, i);
    middles.set(key, vertexCount);
    return vertexCount++;
  };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const wanted = marks[cell] !== 0 && !isTooSmall(mesh, cell);
    const curved = wanted && !isAffine(mesh, cell) ? bendsOfQuarters(mesh, cell) : undefined;
    const split = wanted && (curved !== undefined || isAffine(mesh, cell));
    for (let k = 0; k < 3; k++) {
      nodes[k] = mesh.cells[3 * cell + k];
      if (split) nodes[3 + k] = halve(3 * cell + k);
    }
    const children = split ? QUARTERS : WHOLE;
    for (let child = 0; child < children.length; child++) {
      for (let k = 0, corner = 3 * cellCount; k < 3; k++, corner++) {
        const node = children[child][k];
        cells[corner] = nodes[node];
        corners[2 * corner] = NODES[node][1];
        corners[2 * corner + 1] = NODES[node][2];
        const bend = split ? curved?.[child][k] : bendOfSide(mesh, 3 * cell + k);
        if (bend) bends.set(corner, bend);
      }
      parents[cellCount++] = cell;
    }
    firstChild[cell + 1] = cellCount;
  }

  const halvedEdges = stillHanging(cells.subarray(0, 3 * cellCount), middles);
  const quartered: Mesh = {
    shape: 'triangle',
    dimension: 2,
    vertexCount,
    cellCount,
    vertices: vertices.slice(0, 2 * vertexCount),
    cells: cells.slice(0, 3 * cellCount),
    regions: childRegions(mesh, firstChild),
    sides: new Map(Array.from(mesh.sides, ([name, members]) => [name, childSides(members, firstChild)])),
    points: mesh.points,
    ...(halvedEdges.length > 0 && { halvedEdges }),
  };
  return {
    mesh: withBends(quartered, bends),
    parents: parents.slice(0, cellCount),
    corners: corners.slice(0, 6 * cellCount),
  };
}

/** The middles that lie within a side of some cell, as `Mesh.halvedEdges` lists them. */
function stillHanging(cells: Int32Array, middles: ReadonlyMap<number, number>): Int32Array {
  const triples: number[] = [];
  const descend = (from: number, to: number): void => {
    const middle = middles.get(edgeKey(from, to));
    if (middle === undefined) return;
    triples.push(from, to, middle);
    descend(from, middle);
    descend(middle, to);
  };
  for (let side = 0; side < cells.length; side++) descend(cells[next(side)], cells[previous(side)]);
  return Int32Array.from(triples);
}

function childSides(sides: Int32Array, firstChild: Int32Array): Int32Array {
  const children: number[] = [];
  for (const side of sides) {
    const [cell, facet] = [Math.floor(side / 3), side % 3];
    const first = firstChild[cell];
    if (firstChild[cell + 1] === first + 1) children.push(3 * first + facet);
    else children.push(3 * (first + next(facet)) + facet, 3 * (first + previous(facet)) + facet);
  }
  return Int32Array.from(children).sort();
}
