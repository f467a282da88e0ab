// For Goalpost's own packages. Any release may change it.
export { diagonalOf, entryPosition } from './entries.js';
export { SharedCode } from './threads/shared-code.js';
