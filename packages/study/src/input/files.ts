import { readFile } from '#read-file';
import type { Path } from '@x/expr';
import { ProblemError, type Place } from '../errors.js';
import { foreignFormat } from './foreign-formats.js';
import { LARGEST_FILES, type FileKind } from './limits.js';

/** Where the files that a problem names come from. */
export interface FileOptions {
  /** The folder to which paths are relative. Default: the working folder. */
  readonly directory?: string;
  /** The contents of files by their path as the problem gives it, for use without a file system. */
  readonly files?: Readonly<Record<string, Uint8Array>>;
}

function pathAdvice(name: string, place: Place): string {
  if (/\p{Cc}/u.test(name)) return 'Inside double quotes a backslash starts an escape; write the path with "/".';
  if (name.startsWith('~')) return 'Write the home folder out in place of "~".';
  return place.path ? 'Check the path, which is relative to the problem file.' : 'Check the path.';
}

/** Reads a file within the size limit of its kind. Faults are shown at `place`. */
export async function readInputFile(
  name: string,
  kind: FileKind,
  place: Place,
  { directory, files = {} }: FileOptions = {},
): Promise<{ path: string; bytes: Uint8Array }> {
  const limit = LARGEST_FILES[kind] * 1e6;
  const { path, bytes } = Object.hasOwn(files, name)
    ? { path: name, bytes: files[name] }
    : await readFile(name, directory, limit).catch((error: Error) => {
        throw new ProblemError(error.message, place, pathAdvice(name, place));
      });
  if (!bytes || bytes.length > limit) {
    const message = `${path} is larger than ${LARGEST_FILES[kind]} MB, the limit for a ${kind}`;
    throw new ProblemError(message, place, 'Check that it is the right file.');
  }
  const foreign = foreignFormat(bytes);
  if (foreign) throw new ProblemError(`${path} ${foreign.what}`, place, foreign.mend);
  return { path, bytes };
}

const KINDS: Readonly<Record<string, FileKind>> = { mesh: 'mesh file', measurements: 'CSV file' };

/** `key` is where the problem names the file. */
export const readNamedFile = (name: string, key: Path, options: FileOptions): ReturnType<typeof readInputFile> =>
  readInputFile(name, KINDS[key[0]] ?? 'GasLib file', { path: key }, options);
