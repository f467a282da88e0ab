// For Goalpost's own packages. Any release may change it.
export { decodeText } from './input/decode.js';
export { dataFilesOf } from './problem.js';
export { answersOf, barText, countText, gridText, misfitText, quantitiesOf, verdictOf } from './wording.js';
