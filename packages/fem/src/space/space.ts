import { entities, referenceCell, type Mesh } from '@x/mesh';
import { lagrange, type LagrangeElement, type NodeGroup } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import { range } from '../vectors.js';
import { carrierCount, carriers, halfSides, hangingCodes, hangingNodes } from './hanging.js';

export interface FieldLayout {
  readonly name: string;
  readonly components: number;
  readonly degree: number;
  readonly continuous?: boolean;
}

/** One scalar component of a field. Its unknowns are `offset` to `offset + element.size` among those of a cell. */
export interface Component {
  readonly field: string;
  readonly index: number;
  readonly element: LagrangeElement;
  readonly offset: number;
}

/**
 * The unknowns of all fields on a mesh. Those of one vertex, edge, face or cell are consecutive and form a *block*,
 * which keeps the matrix pattern cheap to build and to search.
 */
export interface Space {
  readonly mesh: Mesh;
  readonly size: number;
  readonly components: readonly Component[];
  readonly dofsPerCell: number;
  readonly cellDofs: Int32Array;
  readonly blocksPerCell: number;
  readonly cellBlocks: Int32Array;
  readonly blockStart: Int32Array;
  /** For each unknown of a cell, the one of the cell's blocks that holds it. */
  readonly localBlock: Int32Array;
  /** Per cell, its `hangingCodes`. Where that is not 0, `cellDofs` are not the values at the nodes. */
  readonly hanging: Uint8Array | undefined;
}

/** The place of each node within its entity, in an order on which all cells that share the entity agree. */
function nodeRanker(mesh: Mesh, element: LagrangeElement, group: NodeGroup): (cell: number) => readonly number[] {
  const { vertices, first, count } = group;
  const nodes = range(count);
  if (count <= 1 || group.dimension === mesh.dimension) return () => nodes;
  const known = new Map<number, number[]>();
  return (cell) => {
    const base = cell * element.cell.vertexCount;
    let orientation = 0;
    for (let a = 1; a < vertices.length; a++) {
      for (let b = 0; b < a; b++) {
        orientation = 2 * orientation + (mesh.cells[base + vertices[a]] < mesh.cells[base + vertices[b]] ? 1 : 0);
      }
    }
    return memo(known, orientation, () => {
      const ascending = vertices.toSorted((a, b) => mesh.cells[base + a] - mesh.cells[base + b]);
      const affinity = (node: number, vertex: number): number => element.nodes[first + node].affinity[vertex];
      const order = nodes.toSorted((i, j) => ascending.map((v) => affinity(i, v) - affinity(j, v)).find(Boolean) ?? 0);
      return nodes.map((node) => order.indexOf(node));
    });
  };
}

function componentsOf(mesh: Mesh, fields: readonly FieldLayout[]): Component[] {
  let offset = 0;
  return fields.flatMap(({ name, components, degree, continuous }) =>
    range(components).map((index) => {
      const element = lagrange(mesh.shape, degree, continuous);
      offset += element.size;
      return { field: name, index, element, offset: offset - element.size };
    }),
  );
}

/** The number of unknowns that `createSpace` would give, without numbering them. */
export function countUnknowns(mesh: Mesh, fields: readonly FieldLayout[]): number {
  return componentsOf(mesh, fields)
    .flatMap(({ element }) => element.groups.filter((group) => group.entity === 0 && group.count > 0))
    .reduce((total, group) => total + group.count * carrierCount(mesh, group.dimension), 0);
}

export function createSpace(mesh: Mesh, fields: readonly FieldLayout[]): Space {
  const components = componentsOf(mesh, fields);
  const dofsPerCell = components.reduce((total, { element }) => total + element.size, 0);
  const blockOfEntity = new Map<number, Int32Array>();
  const carriersOf = new Map<number, Int32Array>();
  const slots = components[0].element.groups.flatMap(({ dimension, entity }, g) => {
    const parts = components
      .map(({ element, offset }) => ({ element, offset, group: element.groups[g] }))
      .filter(({ group }) => group.count > 0)
      .map(({ element, offset, group }) => ({
        ...group,
        first: offset + group.first,
        rank: nodeRanker(mesh, element, group),
      }));
    if (parts.length === 0) return [];
    const { count } = entities(mesh, dimension);
    const ofCell = memo(carriersOf, dimension, () => carriers(mesh, dimension));
    const blocks = memo(blockOfEntity, dimension, () => new Int32Array(count).fill(-1));
    const size = parts.reduce((total, part) => total + part.count, 0);
    return [{ entity, perCell: referenceCell(mesh.shape).entities[dimension].length, ofCell, blocks, size, parts }];
  });

  const localBlock = new Int32Array(dofsPerCell);
  slots.forEach(({ parts }, slot) => parts.forEach(({ first, count }) => localBlock.fill(slot, first, first + count)));
  const blockStart = new Int32Array([...blockOfEntity.values()].reduce((total, { length }) => total + length, 1));
  const cellBlocks = new Int32Array(mesh.cellCount * slots.length);
  const cellDofs = new Int32Array(mesh.cellCount * dofsPerCell);
  let blockCount = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let slot = 0; slot < slots.length; slot++) {
      const { entity, perCell, ofCell, blocks, size, parts } = slots[slot];
      const global = ofCell[cell * perCell + entity];
      if (blocks[global] < 0) {
        blockStart[blockCount + 1] = blockStart[blockCount] + size;
        blocks[global] = blockCount++;
      }
      cellBlocks[cell * slots.length + slot] = blocks[global];
      let start = blockStart[blocks[global]];
      for (const { first, count, rank } of parts) {
        const ranks = rank(cell);
        for (let node = 0; node < count; node++) cellDofs[cell * dofsPerCell + first + node] = start + ranks[node];
        start += count;
      }
    }
  }
  const space: Space = {
    mesh,
    size: blockStart[blockCount],
    components,
    dofsPerCell,
    cellDofs,
    blocksPerCell: slots.length,
    cellBlocks,
    blockStart: blockStart.subarray(0, blockCount + 1),
    localBlock,
    hanging: hangingCodes(mesh),
  };
  alignWithLargeEdges(space);
  return space;
}

/** The vertices of a half edge do not tell the order of the large edge's inner nodes. */
function alignWithLargeEdges({ mesh, components, cellDofs, dofsPerCell }: Space): void {
  for (const { side, large, reversed } of halfSides(mesh)) {
    for (const { element, offset } of components) {
      const { onFacet } = hangingNodes(element);
      const [own, theirs] = [onFacet[side & 3], onFacet[large & 3]];
      for (let k = 2; k < own.length; k++) {
        cellDofs[(side >> 2) * dofsPerCell + offset + own[k]] =
          cellDofs[(large >> 2) * dofsPerCell + offset + theirs[reversed ? own.length + 1 - k : k]];
      }
    }
  }
}

export function componentOf(space: Space, field: string, index: number): Component {
  const found = space.components.find((component) => component.field === field && component.index === index);
  if (!found) throw new RangeError(`The space has no component ${index} of a field "${field}"`);
  return found;
}

const owners = new WeakMap<Space, Uint16Array>();

/** For each unknown, the position of its component in `space.components`. */
export function componentNumbers(space: Space): Uint16Array {
  return memo(owners, space, () => {
    const numbers = new Uint16Array(space.size);
    space.components.forEach(({ offset, element: { size } }, number) => {
      for (let base = offset; base < space.cellDofs.length; base += space.dofsPerCell) {
        for (let i = 0; i < size; i++) numbers[space.cellDofs[base + i]] = number;
      }
    });
    return numbers;
  });
}
