import { InputError, type Location } from '@x/expr';
import { constant, rewrite, suggestName, variablesOf, type Reference } from '@x/expr/internal';
import { locate, mapPoints, type Mesh } from '@x/mesh';
import { patchesOf } from '../assembly/patches.js';
import { boundsOf, cellCentre, isOnFaces } from '../assembly/places.js';
import { ownCells } from '../assembly/precedence.js';
import { describePoint } from '../errors.js';
import { allTerms, type Problem } from '../problem/problem.js';
import type { Term } from '../problem/terms.js';

function requirePlace(
  mesh: Mesh,
  place: string,
  wanted: readonly ('regions' | 'sides' | 'points')[],
  location: Location,
): void {
  if (wanted.some((kind) => mesh[kind].get(place)?.length)) return;
  if (wanted.some((kind) => mesh[kind].has(place))) {
    throw new InputError(
      `The name "${place}" matches nothing in the mesh`,
      location,
      'Check that it lies on the meshed domain; in Gmsh, a point or curve inside a surface must be embedded in it.',
    );
  }
  const words = { regions: 'region', sides: 'boundary part or line', points: 'point' };
  const actual = (['regions', 'sides', 'points'] as const).find((kind) => mesh[kind].has(place));
  const needed = wanted.map((kind) => words[kind]).join(', or ');
  const message = actual
    ? `"${place}" is a ${words[actual]}, but a ${needed} is needed here`
    : `The name "${place}" matches no ${needed} of the mesh`;
  const names = wanted.flatMap((kind) => [...mesh[kind].keys()]);
  const key = wanted.includes('sides') ? 'mesh.boundaries' : wanted.includes('regions') ? 'mesh.regions' : 'define';
  throw new InputError(message, location, `${suggestName(place, names)} New names go under "${key}".`);
}

function isPrescribedOn({ dirichlet }: Problem, mesh: Mesh, field: string, place: string): boolean {
  const sides = new Set(mesh.sides.get(place));
  return dirichlet.some(
    (condition) =>
      condition.field === field &&
      (condition.place === place || mesh.sides.get(condition.place)?.some((side) => sides.has(side))),
  );
}

function adviceOnPoint(mesh: Mesh, point: readonly number[]): string {
  const { low, high, extent } = boundsOf(mesh);
  const near = locate(mesh, point, 0.01 * extent);
  if (!near)
    return `The mesh spans ${describePoint(low)} to ${describePoint(high)}; a point in a hole or a notch is outside too.`;
  const nearest = new Float64Array(mesh.dimension);
  mapPoints(mesh, near.cell, Float64Array.from(near.reference), nearest, new Float64Array(mesh.dimension ** 2));
  const gap = Math.hypot(...point.map((coordinate, i) => coordinate - nearest[i])).toPrecision(2);
  const written = Array.from(nearest, (coordinate) => Number(coordinate.toPrecision(9))).join(', ');
  return `The nearest point of the mesh is [${written}], ${gap} away. A Gmsh file only approximates a curved boundary.`;
}

function checkReference(problem: Problem, mesh: Mesh, reference: Reference): void {
  const { location } = reference;
  if (reference.kind === 'point') {
    if (locate(mesh, reference.point)) return;
    const message = `The point ${describePoint(reference.point)} lies outside the domain`;
    throw new InputError(message, location, adviceOnPoint(mesh, reference.point));
  } else if (reference.kind === 'vertex') {
    requirePlace(mesh, reference.place, ['points'], location);
    if (mesh.points.get(reference.place)?.length === 1) return;
    throw new InputError(`"${reference.place}" names more than one point`, location, 'Give each its own name in Gmsh.');
  } else if (reference.kind === 'region') {
    requirePlace(mesh, reference.place, ['regions'], location);
  } else if (reference.kind === 'reaction') {
    const { place, field } = reference;
    requirePlace(mesh, place, ['sides', 'points'], location);
    if (isPrescribedOn(problem, mesh, field, place)) return;
    const suggestion = `Write the flux as an integral, such as integral(dot(grad(${field}), n), ${place}).`;
    throw new InputError(
      `A reaction needs Dirichlet data, but "${field}" has none on "${place}"`,
      location,
      suggestion,
    );
  } else if (reference.kind === 'integral') {
    const { place, usesNormal, isTwoSided } = reference;
    if (isOnFaces(mesh, place)) return;
    if (isTwoSided)
      throw new InputError(
        'jump and avg have a value only between two cells',
        location,
        'Use them in integral(…, faces).',
      );
    if (place !== undefined) requirePlace(mesh, place, ['regions', 'sides'], location);
    if (usesNormal && (place === undefined || !mesh.sides.has(place))) {
      const suggestion = 'Integrate over a boundary part or a line, as in integral(…, boundary).';
      throw new InputError('The normal n has no value inside the domain', location, suggestion);
    }
    if (place !== undefined && !usesNormal && mesh.regions.has(place) && mesh.sides.has(place)) {
      const suggestion = 'Give the two physical groups different names in Gmsh.';
      throw new InputError(`"${place}" names both a region and a boundary part`, location, suggestion);
    }
  }
}

/** A definition by regions must have a value on every cell on which a term needs it. */
function checkCoverage({ dirichlet }: Problem, mesh: Mesh, term: Term): void {
  const variables = variablesOf([term.integrand]).map((node) => node.variable);
  if (!variables.some(({ kind }) => kind === 'missing')) return;
  const masks = variables.flatMap((meaning) => (meaning.kind === 'region' ? [ownCells(mesh, meaning)] : []));
  const seen = new Set<string>();
  for (const cell of patchesOf(mesh, dirichlet, term).flatMap((patch) => Array.from(patch.cells))) {
    if (seen.size === seen.add(masks.map((mask) => mask[cell]).join()).size) continue;
    const here = rewrite([term.integrand], ({ variable: meaning }) =>
      meaning?.kind === 'region' ? constant(ownCells(mesh, meaning)[cell]) : undefined,
    );
    for (const { variable: meaning } of variablesOf(here)) {
      if (meaning.kind !== 'missing') continue;
      throw new InputError(
        `"${meaning.name}" has no value near ${describePoint(cellCentre(mesh, cell))}, which lies in none of its regions`,
        { path: ['define', meaning.name], onKey: true },
        'Add an "else" entry for the rest of the domain.',
      );
    }
  }
}

/** Checks that the mesh has every place and point that the problem names. */
export function checkReferences(problem: Problem, mesh: Mesh): void {
  for (const place of problem.dirichletPlaces) {
    requirePlace(mesh, place, ['sides', 'points'], { path: ['dirichlet', place], onKey: true });
  }
  for (const reference of problem.scope.references) checkReference(problem, mesh, reference);
  for (const term of allTerms(problem)) checkCoverage(problem, mesh, term);
}
