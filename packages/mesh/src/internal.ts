// For Goalpost's own packages. Any release may change it.
export { isAffine } from './cell-map.js';
export { interiorFaces } from './interior-faces.js';
export { grow, refineUniformly } from './refine/refine.js';
export { quarterTriangles } from './refine/triangles/quarter.js';
export { overlay, type Overlay } from './refine/trees.js';
