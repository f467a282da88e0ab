import type { Place, ProblemError } from '@x/study';
import { EXIT } from './exit-codes.js';
import { printable } from './terminal.js';

/** An error as the user sees it. */
export interface Failure {
  readonly text: string;
  readonly exitCode: number;
}

const WIDEST_EXCERPT = 140;
const LONGEST_MESSAGE = 1000;

/** A message may quote a name of any length. */
const shortened = (text: string): string =>
  text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE / 2)} … ${text.slice(-LONGEST_MESSAGE / 2)}` : text;

function excerptLines({ excerpt, line, column = 1, start = 0, end = 0 }: Place): string[] {
  if (!excerpt?.trim()) return [];
  const from = excerpt.length > WIDEST_EXCERPT ? Math.max(0, column - 1 - WIDEST_EXCERPT / 2) : 0;
  const shown = excerpt.slice(from, from + WIDEST_EXCERPT).replace(/\p{Cc}/gu, ' ');
  const indent = Math.max(0, column - 1 - from);
  const marker = '^'.repeat(Math.max(1, Math.min(end - start, shown.length - indent)));
  return [`  ${line} | ${shown}`, `  ${' '.repeat(String(line).length)} | ${' '.repeat(indent)}${marker}`];
}

/** Errors are told apart by name, which spares this thread from loading the numerics. */
export function describeFailure(error: unknown, file: string): Failure {
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  if (name === 'ProblemError') {
    const { place, suggestion } = error as ProblemError;
    const where = [place.file ?? file, place.line, place.column].filter((part) => part !== undefined).join(':');
    const lines = [`${where}: ${message}`, ...excerptLines(place), `  ${suggestion}`];
    return { text: lines.map(shortened).map(printable).join('\n'), exitCode: EXIT.badInput };
  }
  if (name === 'SolveError') {
    return { text: `${file}: ${message}.\n  ${(error as ProblemError).suggestion}`, exitCode: EXIT.solveFailed };
  }
  const text = /allocation failed|out of memory|memory limit/i.test(message)
    ? `${file}: The solve ran out of memory.\n  Lower "limits.dofs", or loosen the tolerance.`
    : `${file}: Goalpost failed for a reason of its own; please report this.\n${stack}`;
  return { text, exitCode: EXIT.solveFailed };
}

export function reportFailure({ text, exitCode }: Failure): number {
  process.stderr.write(`${text.split('\n').map(printable).join('\n')}\n`);
  return exitCode;
}
