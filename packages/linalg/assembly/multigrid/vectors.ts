/** Rows are shared among threads in parts of this many. */
export const PART_ROWS: i32 = 8192;
