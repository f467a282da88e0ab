export { cellDiameter, isAffine, mapPoints } from './cell-map.js';
export { MeshError } from './error.js';
export { gridMesh } from './grid.js';
export { locate } from './locate/locate.js';
export type { CellShape, Curves, Mesh } from './mesh.js';
export { nameBoundary } from './name-boundary.js';
export { referenceCell, type ReferenceCell } from './reference-cell.js';
export { refine, type Refinement } from './refine/refine.js';
export { entities, oppositeSides, type Entities } from './topology.js';
