import type { Path } from '@x/expr';
import { ProblemError } from '../errors.js';

export const keysOf = (section: object | undefined): string[] =>
  Object.entries(section ?? {}).flatMap(([key, value]) => (value === undefined ? [] : key));

export function refuse(path: Path, why: string, suggestion: string): never {
  throw new ProblemError(`"${path.join('.')}" ${why}`, { path, onKey: true }, suggestion);
}
