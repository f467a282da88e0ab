// Projects outside the checkout, on a machine as a user has it.
import { exec } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../workspace.js';

export const SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), 'goalpost-installs-')));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

/** Node, npm, git and a few POSIX tools: no pnpm, no compiler, and nothing from the checkout. */
function plainEnvironment() {
  const bin = join(SCRATCH, 'bin');
  mkdirSync(bin);
  for (const name of ['node', 'npm', 'npx', 'git', 'sh', 'sed', 'awk', 'dirname', 'uname']) {
    const places = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
    symlinkSync(places.find(existsSync), join(bin, name));
  }
  const ofThisRun = /^(npm_|pnpm_|NODE_PATH$|INIT_CWD$)/;
  const ofTheMachine = /^npm_config_(registry|cache|userconfig|cafile|.*proxy)$/;
  const kept = Object.entries(process.env).filter(([name]) => ofTheMachine.test(name) || !ofThisRun.test(name));
  return {
    ...Object.fromEntries(kept),
    PATH: bin,
    TURBO_TELEMETRY_DISABLED: '1',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_prefer_offline: 'true',
  };
}
const env = plainEnvironment();

/** Returns the standard output, and throws with all output if the command fails. */
export async function run(command, cwd) {
  try {
    return (await promisify(exec)(command, { cwd, env, maxBuffer: 2 ** 28 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

export async function projectWith(name, packages) {
  const folder = writeFiles(join(SCRATCH, name), { 'package.json': { private: true, type: 'module' } });
  await run(`npm install ${packages.map((spec) => JSON.stringify(spec)).join(' ')}`, folder);
  return folder;
}

/** A repository of the working tree as it is now, so that changes are checked before they are committed. */
export async function snapshot(name) {
  const folder = join(SCRATCH, name);
  const files = await run('git ls-files -z --cached --others --exclude-standard', ROOT);
  for (const file of files.split('\0').filter((file) => file && existsSync(join(ROOT, file))))
    cpSync(join(ROOT, file), join(folder, file));
  const git = 'git -c user.name=check -c user.email= -c commit.gpgsign=false';
  await run(`${git} init -q && ${git} add -A && ${git} commit -qm snapshot`, folder);
  return folder;
}
