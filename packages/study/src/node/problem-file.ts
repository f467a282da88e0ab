import { dirname } from 'node:path';
import { ProblemError } from '../errors.js';
import { decodeText } from '../input/decode.js';
import { parseSource } from '../input/source.js';
import { validate } from '../input/validate.js';
import type { Problem } from '../problem.js';
import { readFile } from './read-file.js';

export interface ProblemFile {
  readonly problem: Problem;
  /** The folder to which the paths in the file are relative. Pass it on in the options of `solve`. */
  readonly directory: string;
  /** Gives a `ProblemError` about this problem its file, line and column. Other errors pass through. */
  locate(error: unknown): unknown;
}

/** Reads a .yaml or .json problem file, or runs a .ts or .js module that exports a problem. */
export async function readProblemFile(file: string): Promise<ProblemFile> {
  const { bytes } = await readFile(file).catch((error: Error) => {
    throw new ProblemError(error.message, { file }, 'Check the path.');
  });
  // Line ends of old Macs, and the no-break spaces of text copied from a page, would be part of a YAML value.
  const text = decodeText(bytes)
    .replace(/\r(?!\n)/g, '\n')
    .replaceAll('\u00a0', ' ');
  if (text.startsWith('$MeshFormat')) {
    throw new ProblemError(
      'This is a mesh, not a problem',
      { file, line: 1, column: 1 },
      'Name it in a problem file, under "mesh.file".',
    );
  }
  const { problem, locate } = /\.[cm]?[jt]s$/.test(file)
    ? await (await import('./load-module.js')).loadModule(file, text)
    : parseSource(text, file);
  try {
    return { problem: validate(problem), directory: dirname(file), locate };
  } catch (error) {
    throw locate(error);
  }
}
