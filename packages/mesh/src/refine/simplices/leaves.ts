import { withBulges } from '../../bulges.js';
import type { Mesh } from '../../mesh.js';
import { referenceCell } from '../../reference-cell.js';
import { childRegions, type Refinement } from '../refinement.js';
import type { SimplexForest } from './forest.js';

/** Turns the leaves of a forest into a mesh, with the children of each old cell side by side. `nodes` lists them. */
export function collectLeaves(old: Mesh, forest: SimplexForest): Refinement & { readonly nodes: Int32Array } {
  const { shape, dimension } = old;
  const size = dimension + 1;
  const cellCount = (forest.nodeCount + old.cellCount) / 2;
  const cells = new Int32Array(size * cellCount);
  const depths = new Uint8Array(cellCount);
  const nodes = new Int32Array(cellCount);
  const parents = new Int32Array(cellCount);
  const corners = new Float64Array(size * dimension * cellCount);
  /** Per new cell, a bit for each facet that lies on the parent's facet of the same number. */
  const outerFacets = new Uint8Array(cellCount);
  const firstChild = new Int32Array(old.cellCount + 1);
  let count = 0;

  // The reference coordinates of the vertices on the way down a tree, and where those of the present node start.
  const trail = referenceCell(shape).vertices.flat();
  const starts = Int32Array.from({ length: size }, (_, k) => k * dimension);
  const descend = (node: number, facets: number, free: number): void => {
    const child = forest.children[node];
    if (child === 0) {
      for (let k = 0; k < size; k++) {
        cells[size * count + k] = forest.corner(node, k);
        for (let i = 0; i < dimension; i++) corners[(size * count + k) * dimension + i] = trail[starts[k] + i];
      }
      outerFacets[count] = facets;
      depths[count] = free / dimension - size;
      nodes[count++] = node;
      return;
    }
    const ends = forest.localEdges[forest.splitAt[node]];
    const share = forest.shareOf(node, forest.splitAt[node]);
    for (let i = 0; i < dimension; i++) {
      trail[free + i] = (1 - share) * trail[starts[ends[0]] + i] + share * trail[starts[ends[1]] + i];
    }
    for (let kept = 0; kept < 2; kept++) {
      const replaced = starts[ends[1 - kept]];
      starts[ends[1 - kept]] = free;
      // An interval's facet has the number of its vertex; a tetrahedron's, that of the vertex opposite.
      const cut = ends[dimension === 1 ? 1 - kept : kept];
      descend(child + kept, facets & ~(1 << cut), free + dimension);
      starts[ends[1 - kept]] = replaced;
    }
  };
  for (let cell = 0; cell < old.cellCount; cell++) {
    descend(cell, (1 << size) - 1, size * dimension);
    parents.fill(cell, firstChild[cell], count);
    firstChild[cell + 1] = count;
  }

  const childSides = (sides: Int32Array): Int32Array => {
    const children: number[] = [];
    for (const side of sides) {
      const [cell, facet] = [Math.floor(side / size), side % size];
      for (let child = firstChild[cell]; child < firstChild[cell + 1]; child++) {
        if (outerFacets[child] & (1 << facet)) children.push(size * child + facet);
      }
    }
    return Int32Array.from(children).sort();
  };
  const straight: Mesh = {
    shape,
    dimension,
    vertexCount: forest.vertexCount,
    cellCount,
    vertices: forest.vertices.slice(0, dimension * forest.vertexCount),
    cells,
    regions: childRegions(old, firstChild),
    sides: new Map(Array.from(old.sides, ([name, members]) => [name, childSides(members)])),
    points: old.points,
  };
  const { bulges } = forest;
  const mesh = bulges ? withBulges(straight, bulges, (cell, local) => forest.edge(nodes[cell], local)) : straight;
  return { mesh, parents, corners, depths, nodes };
}
