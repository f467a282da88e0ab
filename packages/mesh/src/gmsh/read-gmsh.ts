import type { Mesh } from '../mesh.js';
import { groupKey, type Contents } from './contents.js';
import { Cursor, printable } from './cursor.js';
import { distinctElements } from './elements.js';
import { asGmshWrites } from './encoding.js';
import { withGroups } from './groups.js';
import { ADD_SURFACE, lineCells } from './line-cells.js';
import { planeCells } from './plane-cells.js';
import { solidCells } from './solid-cells.js';
import { version2Sections } from './version2.js';
import { version4Sections } from './version4.js';

const SAVE_AS = 'Save the mesh from Gmsh with -format msh41 or -format msh22.';

const ADD_VOLUME =
  'Once there is any physical group, Gmsh saves only the elements of groups: add a Physical Volume. Mesh with gmsh -3.';

/**
 * Reads a Gmsh file of format 2.2 or 4.1, text or binary. Solids are cut into tetrahedra. Quadrilaterals are cut into
 * triangles unless all cells are convex ones and `keepQuadrilaterals` stays on.
 *
 * Physical groups become names; one without a name is called by its tag. A group called `boundary` that is not the whole
 * boundary becomes `file_boundary`. Throws a `MeshError` with the line for anything that it cannot read rightly.
 */
export function readGmsh(bytes: Uint8Array, { keepQuadrilaterals = true } = {}): Mesh {
  const cursor = new Cursor(asGmshWrites(bytes));
  const contents: Contents = {
    nodes: new Map(),
    coordinates: [],
    nodeOffsets: [],
    blocks: [],
    names: new Map(),
    drawnDimension: 0,
  };
  const sections = readFormat(cursor) === 2 ? version2Sections(cursor, contents) : version4Sections(cursor, contents);
  sections.set('PhysicalNames', () => readNames(cursor, contents));
  let elementsOffset = -1;
  for (let word = cursor.word(); word !== ''; word = cursor.word()) {
    if (!word.startsWith('$') || word.startsWith('$End')) {
      throw cursor.error(`Expected a section such as $Nodes but found '${printable(word)}'`);
    }
    cursor.section = word.slice(1);
    if (word === '$Elements') elementsOffset = cursor.mark;
    const read = sections.get(cursor.section);
    if (read) {
      read();
      cursor.endSection();
    } else cursor.skipSection();
  }
  if (elementsOffset < 0) {
    const suggestion = 'The file is cut short, or was saved before meshing. Mesh it with gmsh -2 and save it again.';
    throw cursor.error('The file ends without an $Elements section', suggestion);
  }

  const dimension = contents.blocks.reduce((highest, { type }) => Math.max(highest, type.dimension), 0);
  if (contents.drawnDimension === 3 && dimension < 3) {
    throw cursor.error('The geometry in the file is a solid, but its volume has no cells', ADD_VOLUME, elementsOffset);
  }
  if (dimension < Math.max(1, contents.drawnDimension)) {
    throw cursor.error('The file holds no triangles or other cells', ADD_SURFACE, elementsOffset);
  }
  const elements = distinctElements(cursor, contents, dimension);
  const cells =
    dimension === 2
      ? planeCells(cursor, contents, elements, keepQuadrilaterals)
      : (dimension === 1 ? lineCells : solidCells)(cursor, contents, elements);
  return withGroups(cells, cursor, contents);
}

/** Reads $MeshFormat and returns the major version. */
function readFormat(cursor: Cursor): number {
  let word = cursor.word();
  for (cursor.section = 'Comments'; word === '$Comments'; word = cursor.word()) cursor.skipSection();
  if (word === '$NOD') throw cursor.error('Version 1 of the Gmsh format is not supported', SAVE_AS);
  if (word !== '$MeshFormat') {
    const fault = word === '' ? 'it is empty' : `it starts with '${printable(word)}' in place of $MeshFormat`;
    throw cursor.error(`This is not a Gmsh mesh file: ${fault}`, `${SAVE_AS} A .geo file is meshed by gmsh -2.`);
  }
  cursor.section = 'MeshFormat';
  const version = cursor.real('the version');
  if (![2, 2.1, 2.2, 4.1].includes(version)) {
    throw cursor.error(`Version ${version} of the Gmsh format is not supported`, SAVE_AS);
  }
  const fileType = cursor.int('0 for text or 1 for binary');
  if (fileType !== 0 && fileType !== 1) throw cursor.error(`Expected 0 for text or 1 for binary but found ${fileType}`);
  const sizeBytes = cursor.int('the data size');
  if (fileType === 1) {
    if (sizeBytes !== 8 && !(sizeBytes === 4 && version > 4)) {
      throw cursor.error(`A data size of ${sizeBytes} bytes is not supported`, 'Save the mesh as text.');
    }
    cursor.binary = { littleEndian: true, sizeBytes };
    cursor.startData();
    const one = cursor.int('the number 1');
    if (one !== 1 && one !== 1 << 24) throw cursor.error('The binary data do not start with the number 1');
    cursor.binary.littleEndian = one === 1;
  }
  cursor.endSection();
  return Math.floor(version);
}

function readNames(cursor: Cursor, { names }: Contents): void {
  for (let left = cursor.count('names', 'int'); left > 0; left--) {
    const key = groupKey(cursor.int('a dimension'), cursor.int('a physical tag'));
    const name = cursor.restOfLine().replace(/^"(.*)"$/s, '$1');
    if (name !== '') names.set(key, name);
  }
}
