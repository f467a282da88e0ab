import { problemJsonSchema } from '@x/study';
import { mkdirSync, readFileSync, rmSync, closeSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { EXIT } from './exit-codes.js';
import { reportFailure } from './failure.js';
import { kindList, type StarterKind } from './starter-kinds.js';
import { STARTERS } from './starters.js';
import { printable } from './terminal.js';

const SCHEMA_FILE = 'goalpost.schema.json';

export const schemaText = (): string => `${JSON.stringify(problemJsonSchema(), null, 2)}\n`;

/** False if the path is taken. Half a file is not left behind. */
function createFile(path: string, text: string): boolean {
  let file: number;
  try {
    file = openSync(path, 'wx');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
  try {
    writeFileSync(file, text);
  } catch (error) {
    rmSync(path);
    throw error;
  } finally {
    closeSync(file);
  }
  return true;
}

const refuse = (cause: string, mend: string): number =>
  reportFailure({ text: `goalpost init: ${cause}\n${mend}`, exitCode: EXIT.badInput });

const asArgument = (path: string): string => (/^[\p{L}\d_./\\:-]+$/u.test(path) ? path : `"${path}"`);

/** A copy beside the file needs no network, and stays right when the folder moves to another machine. */
function provideSchema(folder: string): string[] {
  const [path, text] = [join(folder, SCHEMA_FILE), schemaText()];
  if (createFile(path, text)) return [`Wrote ${path}, with which editors complete and check it.`];
  if (readFileSync(path, 'utf8') === text) return [];
  return [`Kept ${path}, which differs from this version's. To renew it: goalpost schema > ${asArgument(path)}`];
}

const isKind = (word: string): word is StarterKind => Object.hasOwn(STARTERS, word);
const isYaml = (path: string): boolean => /\.ya?ml$/i.test(path);

/** Writes a starter and the schema that it points to. A file alone gets the stationary one. */
export function init(first = 'stationary', second?: string): number {
  const [kind, file = `${kind}.yaml`] = second === undefined && isYaml(first) ? ['stationary', first] : [first, second];
  if (!isKind(kind)) return refuse(`"${kind}" is neither a kind of problem nor a .yaml file. The kinds:`, kindList());
  if (!isYaml(file))
    return refuse(`${file} is no .yaml file`, '  Starters are YAML, for their comments; end the name with .yaml.');
  try {
    mkdirSync(dirname(file), { recursive: true });
    if (!createFile(file, `# yaml-language-server: $schema=./${SCHEMA_FILE}\nformat: 1\n${STARTERS[kind]}\n`))
      return refuse(`${file} exists, and is left as it is`, `  Give another name: goalpost init ${kind} NAME.yaml`);
    const lines = [`Wrote ${file}.`, ...provideSchema(dirname(file)), `Next: goalpost run ${asArgument(file)}`];
    process.stdout.write(`${lines.map(printable).join('\n')}\n`);
    return EXIT.done;
  } catch (error) {
    return refuse(
      `Cannot write there: ${(error as Error).message}`,
      '  Give a file in a folder that you can write to.',
    );
  }
}
