import { sequence } from './arrays.js';

const LEAF_SIZE = 8;

interface Node {
  readonly start: number;
  readonly end: number;
  readonly box: readonly number[];
  /** Undefined until a search first comes by; empty for a leaf. */
  children?: readonly Node[];
}

/**
 * A bounding-volume hierarchy that splits its nodes when a search first reaches them, so one search costs linear time
 * and many cost a logarithm each. A box is its d low coordinates, then its d high ones.
 */
export class BoxTree {
  private readonly order: Int32Array;
  private readonly root: Node;

  constructor(
    private readonly boxes: Float64Array,
    private readonly dimension: number,
  ) {
    this.order = sequence(boxes.length / (2 * dimension));
    this.root = this.node(0, this.order.length);
  }

  /** The box around all items. */
  get bounds(): readonly number[] {
    return this.root.box;
  }

  /**
   * Visits the items whose boxes are within `reach` of the given box, near ones first. A visit may return a shorter
   * reach for the rest of the search; a negative one ends it.
   */
  search(box: readonly number[], reach: number, visit: (item: number) => number | undefined): void {
    const pending = [this.root];
    for (let node = pending.pop(); node && reach >= 0; node = pending.pop()) {
      if (this.gap(box, node.box, 0) > reach) continue;
      node.children ??= this.split(node);
      if (node.children.length > 0) {
        const [first, second] = node.children;
        if (this.gap(box, first.box, 0) <= this.gap(box, second.box, 0)) pending.push(second, first);
        else pending.push(first, second);
        continue;
      }
      for (let at = node.start; at < node.end; at++) {
        const item = this.order[at];
        if (this.gap(box, this.boxes, 2 * this.dimension * item) <= reach) reach = visit(item) ?? reach;
      }
    }
  }

  /** The items whose boxes are within `reach` of the given box, ascending. */
  near(box: readonly number[], reach: number): number[] {
    const items: number[] = [];
    this.search(box, reach, (item) => void items.push(item));
    return items.sort((a, b) => a - b);
  }

  private gap(box: readonly number[], others: ArrayLike<number>, at: number): number {
    const d = this.dimension;
    let squared = 0;
    for (let i = 0; i < d; i++) squared += Math.max(0, others[at + i] - box[d + i], box[i] - others[at + d + i]) ** 2;
    return Math.sqrt(squared);
  }

  private node(start: number, end: number): Node {
    const { boxes, order, dimension: d } = this;
    const box = new Array<number>(2 * d).fill(0.5);
    for (let i = 0; i < d; i++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = start; at < end; at++) {
        const base = 2 * d * order[at] + i;
        if (boxes[base] < low) low = boxes[base];
        if (boxes[base + d] > high) high = boxes[base + d];
      }
      box[i] = low;
      box[d + i] = high;
    }
    return { start, end, box };
  }

  /** Parts the items at the middle of their centres, along the axis on which those spread most. */
  private split({ start, end }: Node): Node[] {
    if (end - start <= LEAF_SIZE) return [];
    const { boxes, order, dimension: d } = this;
    const centre = (at: number, i: number): number => boxes[2 * d * order[at] + i] + boxes[2 * d * order[at] + d + i];
    let widest = { axis: 0, spread: -1, middle: 0 };
    for (let axis = 0; axis < d; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = start; at < end; at++) {
        const value = centre(at, axis);
        if (value < low) low = value;
        if (value > high) high = value;
      }
      if (high - low > widest.spread) widest = { axis, spread: high - low, middle: (low + high) / 2 };
    }
    let cut = start;
    for (let at = start; at < end; at++) {
      if (centre(at, widest.axis) >= widest.middle) continue;
      const item = order[at];
      order[at] = order[cut];
      order[cut++] = item;
    }
    if (cut === start || cut === end) cut = (start + end) >> 1;
    return [this.node(start, cut), this.node(cut, end)];
  }
}
