import { checkTimeout } from '../../checks.js';
import { RunnerError } from '../../errors.js';
import { exactNumber } from '../../json.js';
import type { Model } from '../../types.js';
import { readNumbers } from './read-numbers.js';
import { runProgram, type Tail } from './run-program.js';

const PLACEHOLDER = /\{([^{}]+)\}/g;
const QUOTED_CHARACTERS = 400;

/** The options of `command`. */
export interface CommandOptions {
  /** Where the program runs. */
  readonly directory?: string;
  /** The names of the values, for placeholders. */
  readonly names?: readonly string[];
  /** Milliseconds for one attempt; no limit by default. */
  readonly timeout?: number;
}

/**
 * A model that runs a program, without a shell. `{name}` and `{tolerance}` in an argument are replaced; if no value is
 * placed that way, all are appended. They also go to standard input. The outputs are the last numbers it prints.
 */
export function command(argv: readonly string[], { directory, names, timeout }: CommandOptions = {}): Model {
  if (!Array.isArray(argv) || !argv[0] || !argv.every((word) => typeof word === 'string')) {
    throw new RunnerError('The command is no list of texts.', 'Give the program, then each argument: ["./sim", "-q"].');
  }
  checkTimeout(timeout);
  const [program, ...templates] = argv as readonly string[];
  const placesValues = names?.some((name) => templates.some((template) => template.includes(`{${name}}`)));

  return async (values, tolerance, signal) => {
    if (names && names.length !== values.length) {
      throw new RunnerError(`The command has ${names.length} names for ${values.length} values.`, 'Name each value.');
    }
    const words = values.map(exactNumber);
    const fill = (placeholder: string, name: string): string => {
      if (names?.includes(name)) return words[names.indexOf(name)];
      if (name !== 'tolerance') return placeholder;
      if (tolerance !== undefined) return exactNumber(tolerance);
      throw new RunnerError('The command has {tolerance}, but no tolerance is given.', 'Give one, or write a number.');
    };
    const args = templates.map((template) => template.replace(PLACEHOLDER, fill)).concat(placesValues ? [] : words);
    const input = `${words.join(' ')}\n`;
    const { output, errors, fault } = await runProgram({ program, args, input, directory, timeout, signal });
    const numbers = fault ? [] : readNumbers(output.text);
    const why = fault ?? faultOf(numbers, output);
    if (why) throw new Error(`${program} ${why}${quote('error', errors)}${quote('output', output)}`);
    return numbers;
  };
}

function faultOf(numbers: readonly number[], { text, cut }: Tail): string | undefined {
  if (numbers.length === 0) return 'did not end its output with numbers';
  if (!numbers.every(Number.isFinite)) return 'printed a number that is not finite';
  // Where the kept half alone gives other numbers, they may reach back into what was cut off.
  const reachesCut = cut && readNumbers(text.slice(text.length / 2)).length !== numbers.length;
  return reachesCut ? 'printed too many numbers' : undefined;
}

function quote(stream: string, { text }: Tail): string {
  const end = text.trim().slice(-QUOTED_CHARACTERS);
  return end && `; its standard ${stream} ends with "${end}"`;
}
