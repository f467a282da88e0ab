import { readFile as read } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';

const CAUSES = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
]);

export async function readFile(given: string, directory = '.'): Promise<{ path: string; bytes: Uint8Array }> {
  const path = isAbsolute(given) ? given : join(directory, given);
  try {
    return { path, bytes: await read(path) };
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot read ${path}: ${CAUSES.get(code) ?? message}`, { cause: error });
  }
}
