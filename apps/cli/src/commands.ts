import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { EXIT } from './exit-codes.js';
import { run, type RunOptions } from './run.js';
import type { ServeOptions, WorkOptions } from './services.js';
import { kindList } from './starter-kinds.js';
import { printable } from './terminal.js';

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
  version: string;
};
const FILE = 'a .yaml or .json problem file, or a .ts module that exports a problem';
const FIRST_STEPS = `First steps:
  goalpost init                    write stationary.yaml, with comments
  goalpost check stationary.yaml   see how it is understood
  goalpost run stationary.yaml     compute its goals`;
const RUN_EXAMPLES = `Examples:
  goalpost run plate.yaml --tolerance 1e-8
  goalpost run plate.yaml --out results
  goalpost run plate.yaml --json > result.json   (progress goes to standard error)`;
const EXIT_CODES = `Exit codes:
  0  every goal met its tolerance
  1  the solve failed
  2  bad input
  3  a limit or Ctrl-C ended the run; the best result so far is given`;

const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
const threads = (meaning = 'how many samples to compute at once'): Option =>
  new Option('--threads <count>', meaning)
    .argParser(wholeNumber(1, 1024))
    .default(availableParallelism(), 'one per core');

function redisUrl(text: string): string {
  if (/^rediss?:\/\/./.test(text)) return text;
  // Not as an invalid argument, whose message would repeat a password.
  return program.error('error: --queue takes a URL such as redis://127.0.0.1:6379');
}

/** A problem module may have left a timer running. */
function exitWith(code: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}

const program: Command = new Command('goalpost')
  .description('An equation and a goal in, the number with an error bar out.')
  .version(version, '-V, --version', 'print the version')
  .showHelpAfterError('(add --help for the usage)')
  .exitOverride()
  .addHelpText('after', `\n${FIRST_STEPS}\n\n${EXIT_CODES}`);

program
  .command('init')
  .description('write a commented problem file to start from')
  .argument('[kind]', 'of problem (default: stationary)')
  .argument('[file]', 'to write, unless it exists (default: KIND.yaml)')
  .addHelpText('after', `\nKinds:\n${kindList()}`)
  .action(async (kind: string | undefined, file: string | undefined) => {
    const { init } = await import('./init.js');
    process.exitCode = init(kind, file);
  });

program
  .command('run')
  .description('compute the goals of a problem to their tolerances')
  .argument('<file>', FILE)
  .option('--json', 'print the result as JSON')
  .option('--out <folder>', 'write report.html and the results there, and keep finished samples for a later run')
  .option('--tolerance <tolerance>', 'for every goal, absolute (1e-6) or relative (0.1%)')
  .addOption(threads('how many threads work on one large problem, or how many samples to compute at once'))
  .option('--queue <url>', 'leave the samples to the workers of this Redis server', redisUrl)
  .addHelpText('after', `\n${RUN_EXAMPLES}\n\n${EXIT_CODES}`)
  .action(async (file: string, options: RunOptions) => {
    process.exitCode = await run(file, options);
  });

program
  .command('check')
  .description('validate a problem and say what was understood')
  .argument('<file>', FILE)
  .action(async (file: string) => {
    const { checkFile } = await import('./check.js');
    exitWith(await checkFile(file));
  });

program
  .command('schema')
  .description('print the JSON Schema of problem files, for editors')
  .action(async () => {
    const { schemaText } = await import('./init.js');
    process.stdout.write(schemaText());
  });

program
  .command('worker')
  .description('compute the samples that runs put on a queue, until Ctrl-C')
  .argument('[file]', 'a problem with a simulator or a mesh file, which a worker never takes from the queue')
  .requiredOption('--queue <url>', 'a Redis server, such as redis://127.0.0.1:6379', redisUrl)
  .addOption(threads())
  .action(async (file: string | undefined, options: WorkOptions) => {
    const { work } = await import('./services.js');
    exitWith(await work(file, options));
  });

program
  .command('serve')
  .description('offer a problem as a UM-Bridge model, from its parameters to its goals, until Ctrl-C')
  .argument('<file>', FILE)
  .option('--name <name>', 'of the model', 'forward')
  .option('--host <address>', 'to listen on; anyone who reaches it can ask for samples', '127.0.0.1')
  .option('--port <port>', 'to listen on; 0 picks a free one', wholeNumber(0, 65535), 4242)
  .addOption(threads())
  .action(async (file: string, options: ServeOptions) => {
    const { serve } = await import('./services.js');
    exitWith(await serve(file, options));
  });

// A reader that has seen enough, such as head, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

async function main(): Promise<void> {
  const [first = ''] = process.argv.slice(2);
  if (/\.(ya?ml|json|[cm]?[jt]s)$/i.test(first))
    program.error(`error: a command comes before the file, as in: goalpost run ${printable(first)}`);
  await program.parseAsync();
}

main().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
});
