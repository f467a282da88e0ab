import { readElementType, readNode, type Block, type Contents } from './contents.js';
import type { Cursor } from './cursor.js';

/** The readers of the sections of format 4.1. */
export function version4Sections(cursor: Cursor, contents: Contents): Map<string, () => void> {
  // Blocks share these lists with their entity, so the order of the sections does not matter.
  const tagsOfEntity = new Map<string, number[]>();
  const physicalTags = (dimension: number, entity: number): number[] => {
    const tags = tagsOfEntity.get(`${dimension} ${entity}`) ?? [];
    tagsOfEntity.set(`${dimension} ${entity}`, tags);
    return tags;
  };
  const readTags = (what: string): number[] => {
    const tags: number[] = [];
    for (let left = cursor.count(what, 'size'); left > 0; left--) tags.push(cursor.int('a tag'));
    return tags;
  };

  const readEntities = (partitioned: boolean): void => {
    cursor.startData();
    if (partitioned) {
      cursor.count('partitions', 'size');
      for (let left = 2 * cursor.count('ghost entities', 'size'); left > 0; left--) cursor.int('a tag');
    }
    const counts = ['points', 'curves', 'surfaces', 'volumes'].map((what) => cursor.count(what, 'size'));
    if (!partitioned) contents.drawnDimension = counts.findLastIndex(Boolean);
    counts.forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const entity = cursor.int('an entity tag');
        let parentDimension = dimension;
        if (partitioned) {
          parentDimension = cursor.int('a dimension');
          cursor.int('an entity tag');
          readTags('partitions');
        }
        for (let k = 0; k < (dimension === 0 ? 3 : 6); k++) cursor.anyReal('a coordinate');
        const tags = readTags('physical tags');
        // The seams between partitions carry the tags of the entity that they cut.
        if (parentDimension === dimension) for (const tag of tags) physicalTags(dimension, entity).push(tag);
        if (dimension > 0) readTags('bounding entities');
      }
    });
  };

  const readBlocks = (what: string, readBlock: (dimension: number, entity: number) => number): void => {
    cursor.startData();
    const blockCount = cursor.count('blocks', 'size');
    const announced = cursor.count(what, 'size');
    const offset = cursor.mark;
    cursor.size('the least tag');
    cursor.size('the greatest tag');
    let total = 0;
    for (let block = 0; block < blockCount; block++)
      total += readBlock(cursor.int('a dimension'), cursor.int('an entity tag'));
    if (total !== announced) {
      throw cursor.error(`$${cursor.section} announces ${announced} ${what} but holds ${total}`, undefined, offset);
    }
  };

  const readNodeBlock = (dimension: number): number => {
    const parameterCount = cursor.int('0 or 1') === 0 ? 0 : dimension;
    const tags: number[] = [];
    for (let left = cursor.count('nodes', 'size'); left > 0; left--) tags.push(cursor.size('a node tag'));
    for (const tag of tags) {
      readNode(cursor, contents, tag);
      for (let k = 0; k < parameterCount; k++) cursor.anyReal('a parameter');
    }
    return tags.length;
  };

  const readElementBlock = (dimension: number, entity: number): number => {
    const type = readElementType(cursor);
    const block: Block = { type, physicalTags: physicalTags(dimension, entity), nodeTags: [], offsets: [] };
    for (let left = cursor.count('elements', 'size'); left > 0; left--) {
      cursor.size('an element tag');
      block.offsets.push(cursor.mark);
      for (let k = 0; k < type.nodeCount; k++) block.nodeTags.push(cursor.size('a node tag'));
    }
    if (block.offsets.length > 0) contents.blocks.push(block);
    return block.offsets.length;
  };

  return new Map([
    ['Entities', () => readEntities(false)],
    ['PartitionedEntities', () => readEntities(true)],
    ['Nodes', () => readBlocks('nodes', readNodeBlock)],
    ['Elements', () => readBlocks('elements', readElementBlock)],
  ]);
}
