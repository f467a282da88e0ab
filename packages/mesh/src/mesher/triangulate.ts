import { MeshError } from '../error.js';
import { refuseSizeWithDivisions } from '../geometry-faults.js';
import { cellLimitOf, checkDivisions } from '../grid.js';
import type { Mesh } from '../mesh.js';
import { extentOf } from './carriers.js';
import { Domain } from './domain.js';
import { extractMesh } from './extract.js';
import { readDrawing } from './figures.js';
import type { Geometry } from './geometry.js';
import { followGuides } from './guides.js';
import { regularMesh } from './regular.js';
import { refineToQuality } from './ruppert.js';
import { refuseSlender } from './slenderness.js';

/** The default size, as a share of the square root of the area. */
const DEFAULT_SIZE = 0.27;
/** The mean area of a cell over the squared size, as measured on large meshes. */
const CELL_AREA = 0.2;
/** The most cells that narrow places may add to those that the size asks for. */
const MAX_FORCED_CELLS = 1e6;

/**
 * A coarse quality mesh of a plane domain, graded towards small features, whose circles are exact. The same geometry
 * always gives the same mesh. Throws a `MeshError` for bad input.
 */
export function triangulate(geometry: Geometry): Mesh {
  const drawing = readDrawing(geometry);
  const { divisions, guides = {} } = geometry;
  const mostCells = cellLimitOf(geometry);
  if (divisions !== undefined) {
    if (!('rectangle' in geometry.shape)) {
      throw new MeshError('Only a rectangle can have divisions', 'Use size for other shapes.', { path: ['divisions'] });
    }
    refuseSizeWithDivisions(geometry);
    checkDivisions('triangle', divisions, mostCells);
    return regularMesh(drawing, divisions);
  }

  const domain = new Domain(drawing);
  const area = domain.area();
  const size = geometry.size ?? DEFAULT_SIZE * Math.sqrt(area);
  if (!Number.isFinite(size) || size <= 0) {
    const suggestion = 'Give the longest edge that a cell may have, or leave size out.';
    throw new MeshError(`The size ${size} is not a finite positive number`, suggestion, { path: ['size'] });
  }
  const expectedCells = area / (CELL_AREA * size * size);
  if (expectedCells > mostCells) {
    const message = `The size ${size} would give about ${expectedCells.toPrecision(2)} cells; the limit is ${mostCells}`;
    const suggestion = 'Use a larger size or none: refinement adds cells where they are needed.';
    throw new MeshError(message, suggestion, { path: ['size'] });
  }
  const finish = (unrefined: Domain, maxCells: number): Mesh => {
    refineToQuality(unrefined, Math.min(size, 4 * extentOf(drawing.bounds)), maxCells);
    return extractMesh(unrefined);
  };
  const allowance = MAX_FORCED_CELLS + Math.round(1.2 * expectedCells);
  refuseSlender(domain, allowance);
  const unguided = finish(domain, allowance);
  return followGuides(drawing, guides, unguided, (guided, maxCells) => finish(new Domain(guided), maxCells));
}
