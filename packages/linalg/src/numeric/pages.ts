export const PAGE_BYTES = 2 ** 21;

/** The pages of released factors. Filling one again costs far less than touching fresh memory. */
let spare: WeakRef<ArrayBufferLike[]> | undefined;

/** A copy of the records. Unless they are few, it has a whole page to itself. */
export function keepPage(records: Int32Array): Int32Array {
  if (records.byteLength < PAGE_BYTES / 4) return records.slice();
  const page = new Int32Array(spare?.deref()?.pop() ?? new ArrayBuffer(PAGE_BYTES), 0, records.length);
  page.set(records);
  return page;
}

/** The garbage collector takes those that are not used again soon. */
export function recyclePages(pages: Iterable<Int32Array>): void {
  const buffers = spare?.deref() ?? [];
  for (const { buffer } of pages) if (buffer.byteLength === PAGE_BYTES) buffers.push(buffer);
  spare = new WeakRef(buffers);
}
