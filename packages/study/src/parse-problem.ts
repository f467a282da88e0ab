import { tidyProblem } from './input/problem-text.js';
import { parseSource, type Source } from './input/source.js';
import { validate } from './input/validate.js';
import type { Problem } from './problem.js';

export interface ParsedProblem {
  readonly problem: Problem;
  /** Gives a `ProblemError` about this problem its file, line and column. Other errors pass through. */
  locate(error: unknown): unknown;
}

export function validateSource({ problem, locate }: Source): ParsedProblem {
  try {
    return { problem: validate(problem), locate };
  } catch (error) {
    throw locate(error);
  }
}

/** Reads and validates the text of a YAML or JSON problem. `file` names it in the place of a `ProblemError`. */
export function parseProblem(text: string, file = 'problem.yaml'): ParsedProblem {
  return validateSource(parseSource(tidyProblem(text, file), file));
}
