export const PAGE_BYTES = 2 ** 21;

/** The pages of released factors. Filling one again costs far less than touching fresh memory. */
let spare: WeakRef<ArrayBufferLike[]> | undefined;

/** Copies records to the end of the last page, or else into a new one. */
export function appendToPages(pages: Int32Array[], records: Int32Array): void {
  const fits = (pages.at(-1)?.byteLength ?? Infinity) + records.byteLength <= PAGE_BYTES;
  const last = fits ? pages.pop() : undefined;
  const used = last?.length ?? 0;
  const buffer = last?.buffer ?? spare?.deref()?.pop() ?? new ArrayBuffer(PAGE_BYTES);
  const page = new Int32Array(buffer, 0, used + records.length);
  page.set(records, used);
  pages.push(page);
}

/** The garbage collector takes those that are not used again soon. */
export function recyclePages(pages: Iterable<Int32Array>): void {
  const buffers = spare?.deref() ?? [];
  for (const { buffer } of pages) if (buffer.byteLength === PAGE_BYTES) buffers.push(buffer);
  spare = new WeakRef(buffers);
}
