import { ProblemError, SolveError } from '@x/study';
import type { Fault } from '../messages.js';

export const PROBLEM_FILE = 'problem.yaml';

function inputFault({ message, suggestion, place }: ProblemError): Fault {
  const { file, line, column = 1, start = 0, end = 0 } = place;
  const missing = /^Cannot read (.*): there is no file system/.exec(message);
  const words = missing
    ? { message: `The file ${missing[1]} is missing`, suggestion: 'Drop it on this page, or press "Add files".' }
    : { message, suggestion };
  if (file !== undefined && file !== PROBLEM_FILE)
    return { ...words, message: `${file}${line === undefined ? '' : `, line ${line}`}: ${words.message}` };
  return line === undefined ? words : { ...words, position: { line, column, length: Math.max(end - start, 0) } };
}

export function faultOf(error: unknown): Fault {
  if (error instanceof ProblemError) return inputFault(error);
  if (error instanceof SolveError) return { message: error.message, suggestion: error.suggestion };
  const message = error instanceof Error ? error.message : String(error);
  return /allocat|memory/i.test(message)
    ? { message: 'The solve ran out of memory', suggestion: 'Lower "limits.dofs", or loosen the tolerance.' }
    : { message: `Goalpost failed for a reason of its own: ${message}`, suggestion: 'Please report this.' };
}
