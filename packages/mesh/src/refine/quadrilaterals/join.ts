import type { Mesh } from '../../mesh.js';
import type { QuadForest } from './forest.js';

/** The nodes whose children are four marked cells of the mesh that were not split since. */
function markedFamilies(forest: QuadForest, marks: ArrayLike<number>): Set<number> {
  const counts = new Map<number, number>();
  forest.nodeOfCell.forEach((node, cell) => {
    const parent = forest.parents[node];
    if (marks[cell] && parent >= 0 && forest.children[node] === 0) counts.set(parent, (counts.get(parent) ?? 0) + 1);
  });
  return new Set([...counts.keys()].filter((parent) => counts.get(parent) === 4));
}

/** A name that only some of the children have, or only one half of an edge, would be lost. */
function keepNames(families: Set<number>, { regions, sides }: Mesh, { parents, nodeOfCell }: QuadForest): void {
  const requireAll = (members: Int32Array, perCell: number, all: number): void => {
    const counts = new Map<number, number>();
    for (const member of members) {
      const key = perCell * parents[nodeOfCell[Math.floor(member / perCell)]] + (member % perCell);
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    for (const [key, count] of counts) if (count < all) families.delete(Math.floor(key / perCell));
  };
  for (const members of regions.values()) requireAll(members, 1, 4);
  for (const members of sides.values()) requireAll(members, 4, 2);
}

/** The nodes whose children can be joined without breaking a rule of the mesh. */
export function joinableFamilies(mesh: Mesh, forest: QuadForest, marks: ArrayLike<number>): Set<number> {
  const { children, parents, edges, halves, onLine } = forest;
  const families = markedFamilies(forest, marks);
  keepNames(families, mesh, forest);
  const isFree = (node: number): boolean => {
    for (let side = 4 * node; side < 4 * node + 4; side++) {
      const half = halves[edges[side]];
      if (halves[half] || halves[half + 1]) return false;
      if (onLine.has(edges[side]) && !families.has(forest.across(side) >> 2)) return false;
    }
    const parent = parents[node];
    return !forest.patches || (parent >= 0 && [0, 1, 2, 3].every((k) => families.has(children[parent] + k)));
  };
  for (let count = -1; count !== families.size;) {
    count = families.size;
    for (const node of families) if (!isFree(node)) families.delete(node);
  }
  return families;
}
