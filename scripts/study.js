// pnpm study NAME [--full] [PART…] prints the tables of a study; docs/architecture.md says what a study exports.
import { markdownTable } from 'markdown-table';
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { membersOf, ROOT } from './workspace.js';

function refuse(...lines) {
  console.error([...lines, 'Usage: pnpm study NAME [--full] [PART…]'].join('\n'));
  process.exit(2);
}

const words = process.argv.slice(2).filter((word) => word !== '--');
const full = words.includes('--full');
const [name, ...wanted] = words.filter((word) => word !== '--full');
const studies = membersOf('apps').filter(({ manifest }) => manifest.keywords?.includes('study'));
const study = studies.find(({ folder }) => basename(folder) === name);
if (!study) {
  refuse(
    name === undefined ? 'The studies are:' : `There is no study "${name}". There are:`,
    ...studies.map(({ folder, manifest }) => `  ${basename(folder).padEnd(26)}${manifest.description}`),
  );
}

const entry = join(study.folder, 'dist', 'index.js');
if (!existsSync(entry)) execSync('npm run setup', { cwd: ROOT, stdio: ['ignore', 2, 2] });
const { PARTS } = await import(pathToFileURL(entry));
const unknown = wanted.find((part) => !Object.hasOwn(PARTS, part));
if (unknown) refuse(`This study has no part "${unknown}". It has: ${Object.keys(PARTS).join(', ')}.`);

for (const part of wanted.length > 0 ? wanted : Object.keys(PARTS)) {
  const start = performance.now();
  console.log(`## ${PARTS[part].title}\n`);
  console.log(markdownTable(await PARTS[part].rows(full), { align: 'r' }));
  console.log(`\n(${part}: ${Math.round((performance.now() - start) / 1000)} s)\n`);
}
