// All are far above real use; docs/input-files.md lists them.

/** In megabytes. */
export const LARGEST_FILES = { 'problem file': 4, 'mesh file': 500, 'GasLib file': 50, 'CSV file': 20 };
export type FileKind = keyof typeof LARGEST_FILES;

/** Of lists and maps inside one another. */
export const DEEPEST_NESTING = 64;
/** Words, marks and gaps, on which the time to parse depends. A pipe on one line has some 50. */
export const MOST_TOKENS = 500_000;
export const MOST_ALIASES = 10_000;
/** The characters of a problem with its aliases written out. */
export const LARGEST_EXPANSION = 8e6;
