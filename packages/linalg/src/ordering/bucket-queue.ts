/** A priority queue for small whole keys. Among equal keys the latest comes first. */
export class BucketQueue {
  count = 0;
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  /** The item before, or ~key at the head of a bucket, or the item itself while it is not queued. */
  private readonly previous: Int32Array;
  private lowest = 0;

  constructor(items: number, largestKey: number) {
    this.head = new Int32Array(largestKey + 1).fill(-1);
    this.next = new Int32Array(items);
    this.previous = new Int32Array(items);
    for (let item = 0; item < items; item++) this.previous[item] = item;
  }

  /** Keys beyond the range count as its ends. */
  insert(item: number, key: number): void {
    const bucket = Math.max(0, Math.min(key, this.head.length - 1));
    const first = this.head[bucket];
    this.next[item] = first;
    this.previous[item] = ~bucket;
    if (first >= 0) this.previous[first] = item;
    this.head[bucket] = item;
    if (this.count++ === 0 || bucket < this.lowest) this.lowest = bucket;
  }

  /** Does nothing if the item is not queued. */
  remove(item: number): void {
    const before = this.previous[item];
    if (before === item) return;
    const after = this.next[item];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.head[~before] = after;
    this.previous[item] = item;
    this.count--;
  }

  /** An item of least key, or −1. */
  peek(): number {
    if (this.count === 0) return -1;
    while (this.head[this.lowest] < 0) this.lowest++;
    return this.head[this.lowest];
  }
}
