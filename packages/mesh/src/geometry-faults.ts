// What the mesher of plane domains and that of boxes both refuse.
import { MeshError } from './error.js';
import { BOUNDARY } from './mesh.js';

export type Path = readonly (string | number)[];

/** Records the role of a name, which must be new. */
export function claimName(roles: Map<string, string>, name: string, role: string, path: Path): void {
  if (name === BOUNDARY || roles.has(name)) {
    const owner = name === BOUNDARY ? 'always names the whole boundary' : `already names a ${roles.get(name)}`;
    throw new MeshError(`'${name}' ${owner}`, `Give this ${role} another name.`, { path });
  }
  roles.set(name, role);
}

/** The error for a hole, region or line that has no part in the domain. */
export function outsideError({ role, name, path }: { role: string; name: string; path: Path }): MeshError {
  const where = role === 'hole' ? 'the shape' : 'the domain';
  const suggestion = `Check its coordinates and units${role === 'hole' ? '' : ', and that no hole covers it'}, or remove it.`;
  return new MeshError(`The ${role} '${name}' lies wholly outside ${where}`, suggestion, { path });
}

export function nothingLeftError(): MeshError {
  const suggestion = 'Make the holes smaller, or check that the shape and a hole are not swapped.';
  return new MeshError('The holes leave nothing of the shape', suggestion, { path: ['holes'] });
}

export const isCoordinate = (value: number): boolean => Number.isFinite(value) && Math.abs(value) < 1e40;

export function refuseSizeWithDivisions({ size, divisions }: { size?: number; divisions?: readonly number[] }): void {
  if (size === undefined || divisions === undefined) return;
  throw new MeshError('Both size and divisions are given', 'Keep one of them.', { path: ['divisions'] });
}
