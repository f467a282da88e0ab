import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { EXIT } from './exit-codes.js';
import { run, type RunOptions } from './run.js';
import type { ServeOptions, WorkOptions } from './services.js';

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
  version: string;
};
const FILE = 'a .yaml or .json problem file, or a .ts module that exports a problem';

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
  .version(version)
  .exitOverride()
  .addHelpText('after', '\nExit codes: 0 done, 1 the solve failed, 2 bad input, 3 a limit or Ctrl-C ended the run.');

program
  .command('run')
  .description('compute the goals of a problem to their tolerances')
  .argument('<file>', FILE)
  .option('--json', 'print the result as JSON')
  .option('--out <folder>', 'write the results there, and keep finished samples for a later run')
  .option('--tolerance <tolerance>', 'for every goal, absolute (1e-6) or relative (0.1%)')
  .addOption(threads('how many threads work on one large problem, or how many samples to compute at once'))
  .option('--queue <url>', 'leave the samples to the workers of this Redis server', redisUrl)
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

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
});
