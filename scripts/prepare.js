// Builds the command when npm installs this repository from git. docs/install.md describes that install.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { membersOf, PNPM, ROOT } from './workspace.js';

const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' });

/** The JavaScript that tsc would write. Checking types takes most of its time, and CI has done that. */
function transpile(typescript, folder) {
  const { config } = typescript.readConfigFile(join(ROOT, 'tsconfig.base.json'), typescript.sys.readFile);
  const compilerOptions = { target: config.compilerOptions.target, module: 'ESNext', verbatimModuleSyntax: true };
  for (const name of readdirSync(join(folder, 'src'), { recursive: true })) {
    if (!/(?<!\.d)\.ts$/.test(name)) continue;
    const target = join(folder, 'dist', name.replace(/ts$/, 'js'));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, typescript.transpile(readFileSync(join(folder, 'src', name), 'utf8'), compilerOptions));
  }
}

/** npm hands --global on to its install in the clone, links the clone and then deletes it, and reports success. */
function refuseDanglingInstall({ _PACOTE_NO_PREPARE_: inClone, npm_config_global, npm_config_install_links }) {
  if (!inClone || npm_config_global !== 'true' || npm_config_install_links === 'true') return;
  console.error('A global install from git needs one more flag: npm install --global --install-links URL');
  process.exit(1);
}

async function buildCommand() {
  refuseDanglingInstall(process.env);
  // The flags overrule what the user's own install hands down, such as --global or --omit=dev.
  process.env.npm_config_global = 'false';
  process.env.npm_config_location = 'project';
  run(`${PNPM} install --frozen-lockfile --ignore-scripts --prod=false --filter . --filter @x/cli...`, ROOT);
  const { default: typescript } = await import('typescript');
  const command = membersOf('apps').find(({ manifest }) => manifest.name === '@x/cli');
  for (const { folder, manifest } of [...membersOf('packages'), command]) {
    for (const step of manifest.scripts.build.split(' && ')) {
      if (step === 'tsc') transpile(typescript, folder);
      else run(step, folder);
    }
  }
}

// A checkout is installed by pnpm and built by turbo. npm calls this script twice.
const byPnpm = basename(process.env.npm_execpath ?? '').startsWith('pnpm');
if (!byPnpm && !existsSync(join(ROOT, 'apps/cli/bundle/program.cache'))) await buildCommand();
