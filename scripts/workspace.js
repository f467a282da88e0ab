import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The command that starts the pinned pnpm on a machine that has only npm. */
export const PNPM = `npx -y ${manifestOf(ROOT).packageManager}`;

/** The packages or apps in a top-level folder, each with its manifest. */
export function membersOf(group) {
  return readdirSync(join(ROOT, group))
    .map((name) => join(ROOT, group, name))
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => ({ folder, manifest: manifestOf(folder) }));
}
