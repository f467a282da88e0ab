// The format of a tape. kernels/ is compiled against this file too, so it must stay valid AssemblyScript.

/** A tape works on so many cells at once. A register is a run of rows, and a row holds one number for each cell. */
export const LANES = 8;
export const ROW_BYTES = 64;
/** An instruction: its code, a count of rows, the target, and three operands, each with the bytes from row to row. */
export const INSTRUCTION_INTEGERS = 9;

/** Those up to `select` act point by point, as the operations of @x/expr with the same names. */
export enum Code {
  add,
  subtract,
  multiply,
  guardedProduct,
  divide,
  negate,
  sqrt,
  abs,
  floor,
  min,
  max,
  /** The second operand of these four is the table of their series. */
  sin,
  cos,
  exp,
  log,
  pow,
  tan,
  asin,
  acos,
  atan,
  atan2,
  sinh,
  cosh,
  tanh,
  sign,
  less,
  equal,
  and,
  or,
  not,
  select,
  /** The second operand of the following is a table, and the third says whether to add to the target. */
  constant,
  /** Each row times its entry of the table. */
  scale,
  /** The table, with its rows interleaved in pairs, times the register. The table's "step" is its number of columns. */
  product,
}
