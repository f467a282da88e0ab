import { dirname } from 'node:path';
import { readInputFile } from '../input/files.js';
import { problemText } from '../input/problem-text.js';
import { parseSource } from '../input/source.js';
import { validate } from '../input/validate.js';
import type { Problem } from '../problem.js';

export interface ProblemFile {
  readonly problem: Problem;
  /** The folder to which the paths in the file are relative. Pass it on in the options of `solve`. */
  readonly directory: string;
  /** Gives a `ProblemError` about this problem its file, line and column. Other errors pass through. */
  locate(error: unknown): unknown;
}

/** Reads a .yaml or .json problem file, or runs a .ts or .js module that exports a problem. */
export async function readProblemFile(file: string): Promise<ProblemFile> {
  const { path, bytes } = await readInputFile(file, 'problem file', { file });
  const text = problemText(bytes, file);
  const { problem, locate } = /\.[cm]?[jt]s$/.test(file)
    ? await (await import('./load-module.js')).loadModule(path, text)
    : parseSource(text, file);
  try {
    return { problem: validate(problem), directory: dirname(path), locate };
  } catch (error) {
    throw locate(error);
  }
}
