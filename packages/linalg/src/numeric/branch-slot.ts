import type { BranchPlan } from '../analysis/branch-plan.js';
import type { FrontTree } from '../analysis/front-tree.js';
import type { MirroredMatrix } from '../analysis/symmetric-pattern.js';
import type { Workspace } from '../wasm/workspace.js';
import { appendToPages } from './pages.js';
import type { Scaling } from './scaling.js';

/** A factorisation under way. */
export interface Task {
  readonly matrix: MirroredMatrix;
  readonly scaling: Scaling;
  readonly tree: FrontTree;
  /** Absent for Cholesky. */
  readonly lu?: { readonly threshold: number; readonly columnOfRow: Int32Array };
}

/** What the root of a subtree leaves to its parent. */
export interface Remainder {
  readonly numbers: Float64Array;
  /** The row and the column label of each delayed pivot. */
  readonly delayed: Int32Array;
}

export interface Pages {
  readonly lower: Int32Array[];
  readonly upper: Int32Array[];
}

/** The words of `Slot` in assembly/branch.ts. */
// prettier-ignore
const WORDS = [
  'shapes', 'shapesEnd', 'values', 'lowerLimit', 'upperLimit', 'stackLimit', 'rowLabels', 'columnLabels', 'places',
  'lower', 'upper', 'pivots', 'delayed', 'blocks', 'stack', 'isDone',
] as const;
type Word = (typeof WORDS)[number];

const BLOCK_WORDS = 3;
/** For more rows than a front that fits in a slot. */
const LABEL_BYTES = 2 ** 13;
const SCRATCH_BYTES = 2 ** 22;

/** The offsets of the regions. Factors have twice their planned room, for delays. Room that stays untouched costs nothing. */
function layOut(bytes: number): Record<Word, number> {
  let end = 4 * WORDS.length;
  // A cache line more for each region keeps them from competing for the same lines.
  const take = (size: number): number => (end += size + 64) - size - 64;
  const [rowLabels, columnLabels, places] = [take(LABEL_BYTES), take(LABEL_BYTES), take(LABEL_BYTES)];
  const [shapes, values, pivots, delayed, blocks] = [1, 2, 1, 1, 1].map((share) => take(share * bytes));
  const [lower, upper, stack] = [take(2 * bytes), take(2 * bytes), take(6 * bytes + SCRATCH_BYTES)];
  const starts = { rowLabels, columnLabels, places, shapes, values, pivots, delayed, blocks, lower, upper, stack };
  const limits = { lowerLimit: lower + 2 * bytes, upperLimit: upper + 2 * bytes, stackLimit: end };
  return { ...starts, ...limits, shapesEnd: shapes, isDone: 0 };
}

export const slotBytesFor = ({ bytes }: BranchPlan): number => layOut(bytes).stackLimit;

/** The part of a work space through which one branch after another passes. */
export class BranchSlot {
  private readonly offsets: Record<Word, number>;
  /** The next free index of `integers` and of `doubles`, while loading. */
  private word = 0;
  private value = 0;
  /** Of the roots and their delayed pivots, how many have been taken. */
  private roots = 0;
  private delays = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly address: number,
    private readonly task: Task,
    private readonly plan: BranchPlan,
    /** Scratch, with an entry for each position. */
    private readonly place: Int32Array,
  ) {
    this.offsets = layOut(plan.bytes);
  }

  /** False if the kernel gave up. */
  get isDone(): boolean {
    return this.read('isDone') === 1;
  }

  load(branch: number): void {
    const { starts, branchOf } = this.plan;
    for (const name of WORDS) this.write(name, this.startOf(name));
    [this.word, this.value, this.roots, this.delays] = [this.startOf('shapes') / 4, this.startOf('values') / 8, 0, 0];
    for (let front = starts[branch]; front < starts[branch + 1]; front++) {
      if (branchOf[front] < 0) continue;
      this.loadShape(front);
      this.loadEntries(front);
    }
    this.write('shapesEnd', 4 * this.word);
    this.write('isDone', 0);
  }

  /** Views, for one root after the other. */
  nextRemainder(): Remainder {
    const { integers, doubles } = this.workspace;
    const block = this.startOf('blocks') / 4 + BLOCK_WORDS * this.roots++;
    const isLast = 4 * (block + BLOCK_WORDS) === this.read('blocks');
    const end = isLast ? this.read('stack') : integers[block + BLOCK_WORDS];
    const delayed = this.startOf('delayed') / 4 + 2 * this.delays;
    this.delays += integers[block + 1];
    return {
      numbers: doubles.subarray(integers[block] / 8, end / 8),
      delayed: integers.subarray(delayed, delayed + 2 * integers[block + 1]),
    };
  }

  /** Moves the factors out. */
  unload(pages: Pages): void {
    const { lu } = this.task;
    if (!this.isDone) return;
    appendToPages(pages.lower, this.written('lower'));
    if (!lu) return;
    appendToPages(pages.upper, this.written('upper'));
    const pairs = this.written('pivots');
    for (let k = 0; k < pairs.length; k += 2) lu.columnOfRow[pairs[k]] = pairs[k + 1];
  }

  private loadShape(front: number): void {
    const { pivotStart, boundaryStart, boundary } = this.task.tree;
    const { integers } = this.workspace;
    const { place } = this;
    let { word } = this;
    integers[word++] = pivotStart[front];
    integers[word++] = pivotStart[front + 1] - pivotStart[front];
    integers[word++] = boundaryStart[front + 1] - boundaryStart[front];
    integers[word++] = this.plan.children[front];
    let row = 0;
    for (let position = pivotStart[front], end = pivotStart[front + 1]; position < end; position++)
      place[position] = row++;
    for (let k = boundaryStart[front], end = boundaryStart[front + 1]; k < end; k++)
      place[(integers[word++] = boundary[k])] = row++;
    this.word = word;
  }

  /** The scaled entries in the row of each pivot, and for LU after each its mirror image. */
  private loadEntries(front: number): void {
    const { matrix, tree, scaling, lu } = this.task;
    const { rowStart, columns, values, mirror, mirrorStart, rankInNode } = matrix;
    const { pivotStart, unknownAt, positionOf } = tree;
    const { rowScale, columnScale } = scaling;
    const { integers, doubles } = this.workspace;
    const { place } = this;
    let { word, value } = this;
    for (let position = pivotStart[front], last = pivotStart[front + 1]; position < last; position++) {
      const unknown = unknownAt[position];
      const ownRowScale = rowScale[unknown];
      const ownColumnScale = columnScale[unknown];
      const toMirror = mirrorStart[unknown] - rowStart[unknown];
      const rank = rankInNode[unknown];
      for (let k = rowStart[unknown], end = rowStart[unknown + 1]; k < end; k++) {
        const other = columns[k];
        const otherPosition = positionOf[other];
        if (otherPosition < position) continue;
        integers[word++] = place[otherPosition];
        doubles[value++] = values[k] * ownRowScale * columnScale[other];
        if (lu) doubles[value++] = values[mirror[toMirror + k] + rank] * rowScale[other] * ownColumnScale;
      }
      integers[word++] = -1;
    }
    this.word = word;
    this.value = value;
  }

  private startOf(region: Word): number {
    return this.address + this.offsets[region];
  }

  private written(region: Word): Int32Array {
    return this.workspace.integers.subarray(this.startOf(region) / 4, this.read(region) / 4);
  }

  private read(name: Word): number {
    return this.workspace.integers[this.address / 4 + WORDS.indexOf(name)];
  }

  private write(name: Word, number: number): void {
    this.workspace.integers[this.address / 4 + WORDS.indexOf(name)] = number;
  }
}
