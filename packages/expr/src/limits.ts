// All are far above any real formula; docs/problem-files.md lists them.

/** Of one expression. Low enough that recursion over its tree cannot exhaust the stack. */
export const DEEPEST_EXPRESSION = 600;
/** Of an expression with its definitions written out. */
export const DEEPEST_CHAIN = 5000;
export const LARGEST_TENSOR = 4096;
/** The scalar operations that one formula, or all definitions together, may add to the graph. */
export const MOST_OPERATIONS = 200_000;
