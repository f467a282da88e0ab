import { entities, referenceCell, type Mesh } from '@x/mesh';
import type { LagrangeElement, NodeGroup } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import { range } from '../vectors.js';
import { carriers } from './hanging.js';
import type { Component, Space } from './space.js';

/** One vertex, edge or face of the reference cell that has unknowns, or its inside. */
interface Slot {
  /** Entity `entity` of each cell, which has `perCell` of that dimension. */
  readonly ofCell: Int32Array;
  readonly perCell: number;
  readonly entity: number;
  /** The block of each entity of the mesh, or -1. */
  readonly blocks: Int32Array;
  /** The cell's unknowns that lie there. */
  readonly locals: Int32Array;
  /** The corners whose order decides that of the unknowns, and for each order the place of each in the block. */
  readonly corners: Int32Array;
  readonly ranks: (Int32Array | undefined)[];
  readonly rank: (ascending: readonly number[]) => Int32Array;
}

/** The place of each node within its entity, in an order on which all cells that share the entity agree. */
function ranksOf({ nodes }: LagrangeElement, { first, count }: NodeGroup, ascending: readonly number[]): number[] {
  const affinity = (node: number, vertex: number): number => nodes[first + node].affinity[vertex];
  const order = range(count).sort((i, j) => ascending.map((v) => affinity(i, v) - affinity(j, v)).find(Boolean) ?? 0);
  return range(count).map((node) => order.indexOf(node));
}

function slotsOf(mesh: Mesh, components: readonly Component[]): Slot[] {
  const byDimension = new Map<number, Pick<Slot, 'ofCell' | 'blocks'>>();
  return components[0].element.groups.flatMap(({ dimension, entity, vertices }, g) => {
    const parts = components.map(({ element, offset }) => ({ element, offset, group: element.groups[g] }));
    const locals = parts.flatMap(({ offset, group }) => range(group.count).map((node) => offset + group.first + node));
    if (locals.length === 0) return [];
    const { ofCell, blocks } = memo(byDimension, dimension, () => ({
      ofCell: carriers(mesh, dimension),
      blocks: new Int32Array(entities(mesh, dimension).count).fill(-1),
    }));
    const isOrdered = dimension < mesh.dimension && parts.some(({ group }) => group.count > 1);
    const rank: Slot['rank'] = (ascending) =>
      Int32Array.from(
        parts.reduce<number[]>(
          (ranks, { element, group }) => [...ranks, ...ranksOf(element, group, ascending).map((k) => ranks.length + k)],
          [],
        ),
      );
    const perCell = referenceCell(mesh.shape).entities[dimension].length;
    const corners = Int32Array.from(isOrdered ? vertices : []);
    return { ofCell, perCell, entity, blocks, locals: Int32Array.from(locals), corners, ranks: [], rank };
  });
}

/** Blocks are numbered as the cells first meet them, which keeps neighbours close in memory. Returns their number. */
function numberBlocks(slots: readonly Slot[], cellBlocks: Int32Array, blockStart: Int32Array): number {
  let count = 0;
  for (let cell = 0, at = 0; at < cellBlocks.length; cell++) {
    for (let slot = 0; slot < slots.length; slot++) {
      const { ofCell, perCell, entity, blocks, locals } = slots[slot];
      const global = ofCell[cell * perCell + entity];
      if (blocks[global] < 0) {
        blockStart[count + 1] = blockStart[count] + locals.length;
        blocks[global] = count++;
      }
      cellBlocks[at++] = blocks[global];
    }
  }
  return count;
}

function orientationOf(cells: Int32Array, base: number, corners: Int32Array): number {
  let orientation = 0;
  for (let a = 1; a < corners.length; a++)
    for (let b = 0; b < a; b++)
      orientation = 2 * orientation + ((cells[base + corners[a]] - cells[base + corners[b]]) >>> 31);
  return orientation;
}

const ascendingCorners = (cells: Int32Array, base: number, corners: Int32Array): number[] =>
  Array.from(corners).sort((a, b) => cells[base + a] - cells[base + b]);

function numberNodes(
  slots: readonly Slot[],
  cells: Int32Array,
  { cellBlocks, blockStart, cellDofs }: Pick<Space, 'cellBlocks' | 'blockStart' | 'cellDofs'>,
  cellCount: number,
): void {
  const [vertexCount, dofsPerCell] = [cells.length / cellCount, cellDofs.length / cellCount];
  for (let base = 0, first = 0, at = 0; base < cells.length; base += vertexCount, first += dofsPerCell) {
    for (let slot = 0; slot < slots.length; slot++) {
      const { locals, corners, ranks, rank } = slots[slot];
      const places = (ranks[orientationOf(cells, base, corners)] ??= rank(ascendingCorners(cells, base, corners)));
      const start = blockStart[cellBlocks[at++]];
      for (let k = 0; k < locals.length; k++) cellDofs[first + locals[k]] = start + places[k];
    }
  }
}

export function numberUnknowns(
  mesh: Mesh,
  components: readonly Component[],
  dofsPerCell: number,
): Pick<Space, 'cellDofs' | 'cellBlocks' | 'blockStart' | 'localBlock' | 'blocksPerCell'> {
  const slots = slotsOf(mesh, components);
  const localBlock = new Int32Array(dofsPerCell);
  slots.forEach(({ locals }, slot) => locals.forEach((local) => (localBlock[local] = slot)));
  const entityCount = [...new Set(slots.map(({ blocks }) => blocks))].reduce((sum, { length }) => sum + length, 0);
  const starts = new Int32Array(entityCount + 1);
  const cellBlocks = new Int32Array(mesh.cellCount * slots.length);
  const blockStart = starts.subarray(0, numberBlocks(slots, cellBlocks, starts) + 1);
  // With one unknown to a block, as for a scalar of low degree, the two lists are the same.
  const isPlain = components.length === 1 && slots.length === dofsPerCell && !mesh.hanging;
  const cellDofs = isPlain ? cellBlocks : new Int32Array(mesh.cellCount * dofsPerCell);
  const numbering = { cellDofs, cellBlocks, blockStart, localBlock, blocksPerCell: slots.length };
  if (!isPlain) numberNodes(slots, mesh.cells, numbering, mesh.cellCount);
  return numbering;
}
