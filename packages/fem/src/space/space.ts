import type { Mesh } from '@x/mesh';
import { lagrange, type LagrangeElement } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import { range } from '../vectors.js';
import { carrierCount, halfSides, hangingCodes, hangingNodes } from './hanging.js';
import { numberUnknowns } from './numbering.js';

export interface FieldLayout {
  readonly name: string;
  readonly components: number;
  readonly degree: number;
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

function componentsOf(mesh: Mesh, fields: readonly FieldLayout[]): Component[] {
  let offset = 0;
  return fields.flatMap(({ name, components, degree }) =>
    range(components).map((index) => {
      const element = lagrange(mesh.shape, degree);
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
  const { cellDofs, cellBlocks, blockStart, localBlock, blocksPerCell } = numberUnknowns(mesh, components, dofsPerCell);
  const space: Space = {
    mesh,
    size: blockStart[blockStart.length - 1],
    components,
    dofsPerCell,
    cellDofs,
    blocksPerCell,
    cellBlocks,
    blockStart,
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
      for (let base = offset; number > 0 && base < space.cellDofs.length; base += space.dofsPerCell) {
        for (let i = 0; i < size; i++) numbers[space.cellDofs[base + i]] = number;
      }
    });
    return numbers;
  });
}
