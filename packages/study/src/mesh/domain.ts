import type { Problem as DefinedProblem } from '@x/fem';
import { meshGuides, mostCells } from '@x/fem/internal';
import { meshBoxes, MeshError, quadrangulate, readGmsh, toQuadrilaterals, triangulate, type Mesh } from '@x/mesh';
import { ProblemError } from '../errors.js';
import { readNamedFile, type FileOptions } from '../input/files.js';
import type { Shape } from '../mesh-description.js';
import type { MeshProblem } from '../problem.js';
import { boundingBox, boxGeometry, checkDimensions, dimensionOf, planeGeometry } from './geometry.js';

async function meshFromFile({ mesh, method }: MeshProblem, file: string, options: FileOptions): Promise<Mesh> {
  const clash = (['shape', 'holes', 'regions', 'lines', 'size', 'divisions'] as const).find(
    (key) => mesh[key] !== undefined,
  );
  if (clash) {
    const suggestion = 'Remove one of the two. The regions and lines of a Gmsh file are its physical groups.';
    throw new ProblemError(
      `"mesh.${clash}" cannot be combined with "mesh.file"`,
      { path: ['mesh', clash], onKey: true },
      suggestion,
    );
  }
  const { path, bytes } = await readNamedFile(file, ['mesh', 'file'], options);
  try {
    return readGmsh(bytes, { keepQuadrilaterals: method?.cells !== 'triangles' });
  } catch (error) {
    if (!(error instanceof MeshError)) throw error;
    throw new ProblemError(
      error.message,
      { file: path, line: error.line ?? 1, column: error.column ?? 1 },
      error.suggestion,
    );
  }
}

/** Refuses at once a mesh that is too fine for the memory even without an estimate. */
function meshFromShapes(problem: MeshProblem, outline: Shape, defined: DefinedProblem): Mesh {
  const shape = (['interval', 'triangle', 'tetrahedron'] as const)[defined.dimension - 1];
  const room = { mostCells: mostCells(defined, shape, 0) };
  try {
    if (shape !== 'triangle') {
      const geometry = boxGeometry(problem, outline);
      return meshBoxes({ ...geometry, ...room, guides: meshGuides(defined, boundingBox(geometry.shape)) });
    }
    const geometry = planeGeometry(problem, outline);
    const generate = problem.method?.cells === 'quadrilaterals' ? quadrangulate : triangulate;
    return generate({ ...geometry, ...room, guides: meshGuides(defined, boundingBox(geometry.shape)) });
  } catch (error) {
    if (error instanceof MeshError && error.message.endsWith(`the limit is ${room.mostCells}`))
      error.message += ` for this equation and degree in ${Number((defined.memory / 1e9).toPrecision(2))} GB of memory`;
    throw error;
  }
}

function checkCells({ method }: MeshProblem, dimension: number): void {
  if (method?.cells === undefined || dimension === 2) return;
  throw new ProblemError(
    `Only a 2D mesh can consist of ${method.cells}, but this one is ${dimension}D`,
    { path: ['method', 'cells'] },
    `Remove "cells": the mesh consists of ${dimension === 1 ? 'intervals' : 'tetrahedra'}.`,
  );
}

/** The domain of a problem. Its mesh may follow the equation, which can only be read once the dimension is known. */
export interface Domain {
  readonly dimension: number;
  mesh(defined: DefinedProblem): Mesh;
}

export async function readDomain(problem: MeshProblem, options: FileOptions): Promise<Domain> {
  const { file, shape } = problem.mesh;
  if (file !== undefined) {
    const mesh = await meshFromFile(problem, file, options);
    checkCells(problem, mesh.dimension);
    return {
      dimension: mesh.dimension,
      mesh: () => (problem.method?.cells === 'quadrilaterals' ? toQuadrilaterals(mesh) : mesh),
    };
  }
  if (!shape) {
    throw new ProblemError(
      'The mesh has neither a shape nor a file',
      { path: ['mesh'], onKey: true },
      'Add "shape" or "file".',
    );
  }
  const dimension = dimensionOf(shape);
  checkDimensions(problem.mesh, dimension);
  checkCells(problem, dimension);
  return { dimension, mesh: (defined) => meshFromShapes(problem, shape, defined) };
}
