// pnpm study NAME [FOLDER] [--full] [--out FOLDER] [PART…] prints the tables of a study; docs/architecture.md says what a study exports.
import { markdownTable } from 'markdown-table';
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { membersOf, ROOT } from './workspace.js';

function refuse(...lines) {
  console.error([...lines, 'Usage: pnpm study NAME [FOLDER] [--full] [--out FOLDER] [PART…]'].join('\n'));
  process.exit(2);
}

const words = process.argv.slice(2).filter((word) => word !== '--');
const [option, out] = words.includes('--out') ? words.splice(words.indexOf('--out'), 2) : [];
if (option && (!out || out.startsWith('--'))) refuse('--out needs a folder.');
const full = words.includes('--full');
const [name, ...rest] = words.filter((word) => word !== '--full');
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
const { PARTS, FIGURES = {} } = await import(pathToFileURL(entry));
const isPart = (word) => Object.hasOwn(PARTS, word);
const wanted = rest.filter(isPart);
const others = rest.filter((word) => !isPart(word));
const pathOf = (word) => resolve(process.env.INIT_CWD ?? '', word);
const takesFolder = Object.values(PARTS).some(({ needs }) => needs);
const unknown = others.find((word, k) => !takesFolder || k > 0 || !existsSync(pathOf(word)));
if (unknown) {
  const kind = takesFolder ? 'part or folder' : 'part';
  refuse(`This study has no ${kind} "${unknown}". Its parts are: ${Object.keys(PARTS).join(', ')}.`);
}
const folder = others.map(pathOf).at(0);

const reports = out && (await import('./study-report.js'));
const sections = [];
function inOutFolder(write) {
  try {
    if (out) write(pathOf(out));
  } catch (error) {
    refuse(`--out: Cannot write to ${out}: ${error.message}`);
  }
}

const save = () => inOutFolder((path) => reports.writeReport(path, study.manifest.description, sections));

// A bad path must not cost a run.
inOutFolder((path) => mkdirSync(path, { recursive: true }));
for (const part of wanted.length > 0 ? wanted : Object.keys(PARTS)) {
  const { title, needs, rows } = PARTS[part];
  const start = performance.now();
  console.log(`## ${title}\n`);
  if (needs && !folder) {
    console.log(`Left out: give a folder with ${needs}.\n`);
    sections.push({ title, text: `Left out: it needs a folder with ${needs}.` });
    save();
    if (wanted.length > 0) process.exitCode = 2;
    continue;
  }
  try {
    const table = await rows(full, folder);
    console.log(markdownTable(table, { align: 'r' }));
    if (out) sections.push(reports.sectionOf(title, table, FIGURES[part]));
  } catch (error) {
    console.error(error.message);
    sections.push({ title, text: `Failed: ${error.message}` });
    process.exitCode = 1;
  }
  // An interrupt then loses no part that is done.
  save();
  console.log(`\n(${part}: ${Math.round((performance.now() - start) / 1000)} s)\n`);
}
