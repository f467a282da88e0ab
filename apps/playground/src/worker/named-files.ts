import type { Files } from '../messages.js';

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** A browser tells only the name of a dropped file, so `meshes/beam.msh` in a problem finds `beam.msh`. */
export function filesByPath(problem: unknown, files: Files): Record<string, Uint8Array> {
  const byName = new Map([...files].map(([name, bytes]) => [name.normalize(), bytes]));
  return Object.fromEntries(
    stringsIn(problem).flatMap((path) => {
      const bytes = byName.get(path.replace(/^.*[\\/]/, '').normalize());
      return bytes ? [[path, bytes]] : [];
    }),
  );
}
