import { dirname } from 'node:path';
import { readInputFile } from '../input/files.js';
import { problemText } from '../input/problem-text.js';
import { parseSource } from '../input/source.js';
import { validateSource, type ParsedProblem } from '../parse-problem.js';

export interface ProblemFile extends ParsedProblem {
  /** The folder to which the paths in the file are relative. Pass it on in the options of `solve`. */
  readonly directory: string;
}

/** Reads a .yaml or .json problem file, or runs a .ts or .js module that exports a problem. */
export async function readProblemFile(file: string): Promise<ProblemFile> {
  const { path, bytes } = await readInputFile(file, 'problem file', { file });
  const text = problemText(bytes, file);
  const source = /\.[cm]?[jt]s$/.test(file)
    ? await (await import('./load-module.js')).loadModule(path, text)
    : parseSource(text, file);
  return { ...validateSource(source), directory: dirname(path) };
}
