import type { Problem } from '@x/study';
import { dataFilesOf } from '@x/study/internal';
import type { Files } from '../messages.js';

/** A browser tells only the name of a dropped file, so `meshes/beam.msh` in a problem finds `beam.msh`. */
export function filesByPath(problem: Problem, files: Files): Record<string, Uint8Array> {
  const byName = new Map([...files].map(([name, bytes]) => [name.normalize(), bytes]));
  return Object.fromEntries(
    dataFilesOf(problem).flatMap((path) => {
      const bytes = byName.get(path.replace(/^.*[\\/]/, '').normalize());
      return bytes ? [[path, bytes]] : [];
    }),
  );
}
