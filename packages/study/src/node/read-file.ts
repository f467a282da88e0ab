import { existsSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';

const CAUSES = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
  ['ENAMETOOLONG', 'the name is too long'],
]);

/** A path may come from Windows, with backslashes, or from macOS, which stores accents apart from their letters. */
export function findFile(given: string, directory = '.'): string {
  const paths = [given, given.replaceAll('\\', '/')]
    .flatMap((name) => [name, name.normalize('NFC'), name.normalize('NFD')])
    .map((name) => (isAbsolute(name) ? name : join(directory, name)));
  return paths.find((path) => existsSync(path)) ?? paths[0];
}

async function readUpTo(file: FileHandle, limit: number): Promise<Uint8Array | undefined> {
  const stats = await file.stat();
  if (stats.isFile() || stats.isDirectory()) return stats.size > limit ? undefined : file.readFile();
  // A pipe does not tell its size, and may never end.
  const blocks: Buffer[] = [];
  for await (const block of file.createReadStream({ end: limit, autoClose: false })) blocks.push(block as Buffer);
  return Buffer.concat(blocks);
}

/** Of a file of more than `limit` bytes it gives none, or one more than that. */
export async function readFile(
  given: string,
  directory: string | undefined,
  limit: number,
): Promise<{ path: string; bytes?: Uint8Array }> {
  const path = findFile(given, directory);
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    return { path, bytes: await readUpTo(file, limit) };
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot read ${path}: ${CAUSES.get(code) ?? message}`, { cause: error });
  } finally {
    await file?.close();
  }
}
