import type { Workspace } from '../wasm/workspace.js';
import { appendToPages, PAGE_BYTES } from './pages.js';

/** A lower triangular factor, as pages of the records that assembly/record.ts describes. */
export type Triangle = readonly Int32Array[];

/** Collects columns in a page of the work space, and moves each full page out to JavaScript. */
export class TriangleWriter {
  private readonly pages: Int32Array[] = [];
  private end: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly page: number,
    private readonly unitDiagonal: boolean,
  ) {
    this.end = page;
  }

  /** Appends the first columns of a front, in several records if they do not fit in the page. */
  append(front: number, rowStep: number, columnStep: number, size: number, pivots: number, labels: number): void {
    for (let done = 0; done < pivots;) {
      const rows = size - done;
      // Labels, header and trailer together take no more than two columns.
      const room = Math.floor((this.page + PAGE_BYTES - this.end) / (8 * (rows + 2))) - 2;
      if (room < 4) {
        this.flush();
        continue;
      }
      const columns = Math.min(pivots - done, room & ~3);
      const corner = front + done * (rowStep + columnStep);
      this.end = this.workspace.kernels.writeRecord(
        this.end,
        corner,
        rowStep,
        columnStep,
        rows,
        columns,
        labels + 4 * done,
        this.unitDiagonal,
      );
      done += columns;
    }
  }

  finish(): Triangle {
    const records = this.written();
    // A small factor does without a whole page.
    if (records.byteLength < PAGE_BYTES / 4) this.pages.push(records.slice());
    else this.flush();
    return this.pages;
  }

  private written(): Int32Array {
    return this.workspace.integers.subarray(this.page / 4, this.end / 4);
  }

  private flush(): void {
    appendToPages(this.pages, this.written());
    this.end = this.page;
  }
}
