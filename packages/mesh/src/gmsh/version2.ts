import { readElementType, readNode, type Block, type Contents, type ElementType } from './contents.js';
import type { Cursor } from './cursor.js';

/** The readers of the sections of format 2.2. */
export function version2Sections(cursor: Cursor, contents: Contents): Map<string, () => void> {
  const readNodes = (parametric: boolean): void => {
    const count = cursor.count('nodes', 'int');
    cursor.startData();
    for (let node = 0; node < count; node++) {
      readNode(cursor, contents, cursor.int('a node tag'));
      if (!parametric) continue;
      const dimension = cursor.int('a dimension');
      cursor.int('an entity tag');
      for (let k = 0; k < dimension % 3; k++) cursor.anyReal('a parameter');
    }
  };

  const readElement = (type: ElementType, tagCount: number, offset: number): void => {
    // The first tag is the physical group, or 0 for none. An element of several groups is repeated.
    const physicalTag = tagCount > 0 ? cursor.int('a physical tag') : 0;
    for (let k = 1; k < tagCount; k++) cursor.int('a tag');
    const key = `${type.shape} ${type.order} ${type.nodeCount} ${physicalTag}`;
    let block = blocks.get(key);
    if (!block) {
      block = { type, physicalTags: physicalTag === 0 ? [] : [Math.abs(physicalTag)], nodeTags: [], offsets: [] };
      blocks.set(key, block);
      contents.blocks.push(block);
    }
    block.offsets.push(offset);
    for (let k = 0; k < type.nodeCount; k++) block.nodeTags.push(cursor.int('a node tag'));
  };
  const blocks = new Map<string, Block>();

  const readElements = (): void => {
    let left = cursor.count('elements', 'int');
    cursor.startData();
    for (; !cursor.binary && left > 0; left--) {
      cursor.int('an element tag');
      const offset = cursor.mark;
      readElement(readElementType(cursor), cursor.count('tags', 'int'), offset);
    }
    while (left > 0) {
      const type = readElementType(cursor);
      const count = cursor.count('elements', 'int');
      if (count > left) throw cursor.error(`A block has ${count} elements, but only ${left} are left in $Elements`);
      const tagCount = cursor.count('tags', 'int');
      for (let element = 0; element < count; element++, left--) {
        cursor.int('an element tag');
        readElement(type, tagCount, cursor.mark);
      }
    }
  };

  return new Map([
    ['Nodes', () => readNodes(false)],
    ['ParametricNodes', () => readNodes(true)],
    ['Elements', readElements],
  ]);
}
