export { drawFields, reportOf } from './page.js';
export { snapshotOf, type Snapshot } from './snapshot.js';
