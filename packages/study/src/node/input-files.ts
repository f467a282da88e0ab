import { createHash, type Hash } from 'node:crypto';
import { closeSync, openSync, readdirSync, readSync, statSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { ProblemError } from '../errors.js';
import { dataFilesOf, type Problem } from '../problem.js';
import type { FileOptions } from '../input/files.js';
import { findFile } from './read-file.js';

const PROGRAM = /\.(py|[cm]?[jt]s|sh|m|jl|r|rb|pl|lua|awk|jar|exe)$/i;

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    // Most arguments are no paths at all.
    return undefined;
  }
}

/** A file, or the files in a folder, by their paths within it. */
function membersOf(path: string): (readonly [string, Stats])[] {
  const names = statOf(path)?.isDirectory() ? readdirSync(path, { recursive: true, encoding: 'utf8' }).sort() : [''];
  return names.flatMap((name) => {
    const stats = statOf(join(path, name));
    return stats?.isFile() ? [[name, stats] as const] : [];
  });
}

const stampOf = (path: string): string =>
  membersOf(path)
    .map(([name, { size, mtimeMs }]) => `${name} ${size} ${mtimeMs}`)
    .join();

function addContent(hash: Hash, path: string): void {
  const file = openSync(path, 'r');
  const block = Buffer.allocUnsafe(2 ** 16);
  for (let length; (length = readSync(file, block)) > 0;) hash.update(block.subarray(0, length));
  closeSync(file);
}

function hashOf(path: string): string {
  const hash = createHash('sha256');
  for (const [name, { size }] of membersOf(path)) addContent(hash.update(`${name} ${size} `), join(path, name));
  return hash.digest('hex');
}

/** The files that samples depend on: the mesh or network, those listed under the model, and those named in a command. */
export class InputFiles {
  /** By name, as they were at the start. */
  readonly hashes: Record<string, string> = {};
  /** Arguments that might also be something that the program writes, such as a log. */
  readonly doubtful = new Set<string>();
  private readonly watched = new Map<string, { readonly path: string; stamp: string; hash: string }>();

  constructor(problem: Problem, { directory = '.', files: given = {} }: FileOptions) {
    const { command = [], files = [], writes = [] } = problem.model ?? {};
    const missing = files.findIndex((name) => !statOf(resolve(directory, name)));
    if (missing >= 0) {
      throw new ProblemError(
        `There is no file or folder ${files[missing]}`,
        { path: ['model', 'files', missing] },
        'Check the path, which is relative to the problem file.',
      );
    }
    const words = command.flatMap((word) => [word, word.slice(word.indexOf('=') + 1), ...word.split(/[\s=;<'"]+/)]);
    const named = words.filter((word) => !writes.includes(word) && statOf(resolve(directory, word))?.isFile());
    for (const name of new Set([...files, ...dataFilesOf(problem), ...named])) {
      if (Object.hasOwn(given, name)) {
        this.hashes[name] = createHash('sha256').update(` ${given[name].length} `).update(given[name]).digest('hex');
        continue;
      }
      const path = resolve(findFile(name, directory));
      const state = { path, stamp: stampOf(path), hash: hashOf(path) };
      this.watched.set(name, state);
      this.hashes[name] = state.hash;
      if (named.includes(name) && !files.includes(name) && name !== command[0] && !PROGRAM.test(name))
        this.doubtful.add(name);
    }
    this.absent = words
      .filter((word) => word !== '' && !writes.includes(word) && !statOf(resolve(directory, word)))
      .map((name) => [name, resolve(directory, name)]);
  }

  /** Arguments that name no file yet, with the path that they would have. */
  private absent: [name: string, path: string][];

  /** The names whose content has changed since the last call. */
  changes(): string[] {
    const created = this.absent.filter(([, path]) => statOf(path)?.isFile());
    this.absent = this.absent.filter((entry) => !created.includes(entry));
    for (const [name, path] of created) {
      this.watched.set(name, { path, stamp: '', hash: '' });
      this.doubtful.add(name);
    }
    return [...this.watched].flatMap(([name, state]) => {
      const [stamp, before] = [stampOf(state.path), state.hash];
      if (stamp !== state.stamp) Object.assign(state, { stamp, hash: hashOf(state.path) });
      return state.hash === before ? [] : name;
    });
  }

  forget(name: string): void {
    this.watched.delete(name);
  }
}
