import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import { EXIT } from './exit-codes.js';
import { run, type RunOptions } from './run.js';

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
  version: string;
};
const FILE = 'a .yaml or .json problem file, or a .ts module that exports a problem';

const program = new Command('goalpost')
  .description('An equation and a goal in, the number with an error bar out.')
  .version(version)
  .exitOverride()
  .addHelpText('after', '\nExit codes: 0 done, 1 the solve failed, 2 bad input, 3 a limit or Ctrl-C ended the run.');

program
  .command('run')
  .description('compute the goals of a problem to their tolerances')
  .argument('<file>', FILE)
  .option('--json', 'print the result as JSON')
  .option('--out <folder>', 'write result.json and solution.vtu there')
  .option('--tolerance <tolerance>', 'for every goal, absolute (1e-6) or relative (0.1%)')
  .action(async (file: string, options: RunOptions) => {
    process.exitCode = await run(file, options);
  });

program
  .command('check')
  .description('validate a problem and say what was understood')
  .argument('<file>', FILE)
  .action(async (file: string) => {
    const { checkFile } = await import('./check.js');
    process.exitCode = await checkFile(file);
    // A problem module may have left a timer running.
    process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  });

// A reader that has seen enough, such as head, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
}
