import { register } from 'node:module';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { ProblemError, type Place } from '../errors.js';
import { createSource, type Source } from '../input/source.js';
import { valueAt } from '../input/validate.js';

let hooksRegistered = false;

/** A module computes its problem, so a place can only be searched for: its keys in turn, then its expression. */
function offsetInModule(text: string, problem: unknown, { path = [], onKey, start = 0 }: Place): number {
  let offset = 0;
  for (const key of path) {
    const found = text.slice(offset).search(new RegExp(`\\b${String(key).replace(/\W/g, '.')}['"]?\\s*:`));
    if (typeof key === 'string' && found >= 0) offset += found;
  }
  const value = valueAt(problem, path);
  if (onKey || typeof value !== 'string') return offset;
  const found = [text.indexOf(value, offset), text.indexOf(value)].find((index) => index >= 0);
  return found === undefined ? offset : found + start;
}

function loadingError(error: unknown, file: string): ProblemError {
  const { message = String(error), stack = '' } = error instanceof Error ? error : {};
  const report = stripVTControlCharacters(`${message}\n${stack}`);
  // The compiler names the file that it failed on, which may be an imported one; a stack names the module itself.
  const [, compiled = file, ...position] = /^(.+)\((\d+),(\d+)\): error TS/m.exec(report) ?? [];
  const [line = '1', column = '1'] =
    position.length > 0 ? position : (/^:(\d+):(\d+)/.exec(report.split(basename(file))[1] ?? '')?.slice(1) ?? []);
  const cause = /error TS\d+: (.*)/.exec(report)?.[1] ?? report.split('\n')[0];
  const place = { file: compiled, line: Number(line), column: Number(column) };
  return new ProblemError(
    `The module could not be loaded: ${cause}`,
    place,
    'It must run without error as an ES module, and end with "export default problem".',
  );
}

/** Runs a TypeScript or JavaScript module and takes its default export, or the one named `problem`. */
export async function loadModule(file: string, text: string): Promise<Source> {
  if (!hooksRegistered && file.endsWith('ts')) {
    register('./typescript-hooks.js', import.meta.url);
    process.setSourceMapsEnabled(true);
    hooksRegistered = true;
  }
  let exported: { default?: unknown; problem?: unknown };
  try {
    exported = (await import(pathToFileURL(resolve(file)).href)) as typeof exported;
  } catch (error) {
    throw loadingError(error, file);
  }
  const problem = exported.default ?? exported.problem;
  if (problem === undefined) {
    throw new ProblemError(
      'The module exports no problem',
      { file, line: 1, column: 1 },
      'End it with "export default problem".',
    );
  }
  return createSource(problem, text, file, (place) => offsetInModule(text, problem, place));
}
