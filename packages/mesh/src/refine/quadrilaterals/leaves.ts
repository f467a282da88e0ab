import { withBends, type Bend } from '../../bend.js';
import type { Mesh } from '../../mesh.js';
import { childRegions, type Refinement } from '../refinement.js';
import type { QuadForest } from './forest.js';
import { ENDS } from './lattice.js';

/** Turns the leaves of a forest into a mesh, depth first. The `joined` nodes count as leaves. */
export function collectLeaves(old: Mesh, forest: QuadForest, joined: ReadonlySet<number>): Refinement {
  const { rootCount, nodeCount, children, nodeOfCell } = forest;
  const splits = new Uint8Array(nodeCount - 4 * joined.size);
  const cellCount = rootCount + (3 * (splits.length - rootCount)) / 4;
  const cells = new Int32Array(4 * cellCount);
  const parents = new Int32Array(cellCount);
  const depths = new Uint8Array(cellCount);
  const corners = new Float64Array(8 * cellCount);
  /** Per new cell, a bit for each facet that lies on the same facet of its parent. */
  const onFacets = new Uint8Array(cellCount);
  const cellOfNode = new Int32Array(nodeCount).fill(-1);
  const bends = new Map<number, Bend>();
  let [at, count, oldCell] = [0, 0, 0];

  // Above the old cells `size` is 0; below, the node is the square of that size at (xi, eta) in its old cell.
  const descend = (node: number, xi: number, eta: number, size: number, facets: number): void => {
    const isJoined = joined.has(node);
    if (isJoined || node === nodeOfCell[oldCell]) {
      visit(node, 0, 0, 1, 0b1111);
      oldCell += isJoined ? 4 : 1;
    } else visit(node, xi, eta, size, facets);
  };
  const visit = (node: number, xi: number, eta: number, size: number, facets: number): void => {
    if ((splits[at++] = Number(children[node] !== 0 && !joined.has(node)))) {
      for (let k = 0; k < 4; k++) {
        const outer = (1 << (k & 1)) | (4 << (k >> 1));
        descend(children[node] + k, xi + ((k & 1) * size) / 2, eta + ((k >> 1) * size) / 2, size / 2, facets & outer);
      }
      return;
    }
    for (let k = 0; k < 4; k++) {
      cells[4 * count + k] = forest.corners[4 * node + k];
      corners[8 * count + 2 * k] = xi + (k & 1) * size;
      corners[8 * count + 2 * k + 1] = eta + (k >> 1) * size;
    }
    forest.bends.get(node)?.forEach((bend, facet) => bend && bends.set(4 * count + facet, bend));
    parents[count] = oldCell;
    depths[count] = Math.round(-2 * Math.log2(size));
    onFacets[count] = facets;
    cellOfNode[node] = count++;
  };
  for (let root = 0; root < rootCount; root++) descend(root, 0, 0, 0, 0);

  const isJoined = new Uint8Array(cellCount);
  for (const node of joined) isJoined[cellOfNode[node]] = 1;
  const hanging = hangingSides(forest, cellOfNode);
  const mesh: Mesh = {
    shape: old.shape,
    dimension: 2,
    vertexCount: forest.vertexCount,
    cellCount,
    vertices: forest.vertices.slice(0, 2 * forest.vertexCount),
    cells,
    ...inheritedNames(old, parents, onFacets, isJoined),
    ...(hanging.length > 0 && { hanging }),
    quadtree: { splits, rootCurves: old.quadtree ? old.quadtree.rootCurves : old.curves, patches: forest.patches },
  };
  if (joined.size === 0) return { mesh: withBends(mesh, bends), parents, corners, depths };
  const { compact, oldVertices } = withoutUnusedVertices(mesh, old.vertexCount);
  return { mesh: withBends(compact, bends), parents, corners, depths, coarsening: { joined: isJoined, oldVertices } };
}

function hangingSides(forest: QuadForest, cellOfNode: Int32Array): Int32Array {
  const { children, corners } = forest;
  const triples: number[] = [];
  for (let side = 0; side < 4 * forest.nodeCount; side++) {
    const other = cellOfNode[side >> 2] < 0 ? -1 : forest.across(side);
    // A quarter that was joined is neither a cell nor split.
    if (other < 0 || cellOfNode[other >> 2] >= 0 || children[other >> 2] === 0) continue;
    const [node, facet] = [other >> 2, other & 3];
    const halves = ENDS[facet].map((k) => 4 * cellOfNode[children[node] + k] + facet);
    const aligned = corners[4 * node + ENDS[facet][0]] === corners[(side & ~3) + ENDS[side & 3][0]];
    triples.push(4 * cellOfNode[side >> 2] + (side & 3), ...(aligned ? halves : halves.reverse()));
  }
  return Int32Array.from(triples);
}

function inheritedNames(
  old: Mesh,
  parents: Int32Array,
  onFacets: Uint8Array,
  joined: Uint8Array,
): Pick<Mesh, 'regions' | 'sides' | 'points'> {
  // A joined cell counts as the child of its first quarter, but takes each facet from a quarter that lies on it.
  const firstChild = new Int32Array(old.cellCount + 1);
  for (const parent of parents) firstChild[parent + 1]++;
  for (let cell = 0; cell < old.cellCount; cell++) firstChild[cell + 1] += firstChild[cell];
  const childSides = (side: number): number[] => {
    const [cell, facet] = [side >> 2, side & 3];
    const holder = firstChild[cell + 1] - 1;
    if (joined[holder]) return cell - parents[holder] === ENDS[facet][0] ? [4 * holder + facet] : [];
    const sides: number[] = [];
    for (let child = firstChild[cell]; child <= holder; child++) {
      if (onFacets[child] & (1 << facet)) sides.push(4 * child + facet);
    }
    return sides;
  };
  return {
    regions: childRegions(old, firstChild),
    sides: new Map(
      Array.from(old.sides, ([name, members]) => [name, Int32Array.from([...members].flatMap(childSides)).sort()]),
    ),
    points: old.points,
  };
}

function withoutUnusedVertices(mesh: Mesh, oldCount: number): { compact: Mesh; oldVertices: Int32Array } {
  const numbers = new Int32Array(mesh.vertexCount).fill(-1);
  for (const vertex of mesh.cells) numbers[vertex] = 0;
  const kept = Int32Array.from(numbers.keys()).filter((vertex) => numbers[vertex] === 0);
  kept.forEach((vertex, number) => (numbers[vertex] = number));
  const renumbered = (vertices: Int32Array): Int32Array => vertices.map((vertex) => numbers[vertex]);
  const compact: Mesh = {
    ...mesh,
    vertexCount: kept.length,
    vertices: mesh.vertices.filter((_, k) => numbers[k >> 1] >= 0),
    cells: renumbered(mesh.cells),
    points: new Map(Array.from(mesh.points, ([name, members]) => [name, renumbered(members).filter((v) => v >= 0)])),
  };
  return { compact, oldVertices: kept.map((vertex) => (vertex < oldCount ? vertex : -1)) };
}
