// Bundles the compiled command and the packages into bundle/; docs/architecture.md gives the reasons.
import { build } from 'esbuild';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { licenceNotices } from '../../../scripts/licence-notices.js';

const APP = join(import.meta.dirname, '..');
const inBundle = (name) => join(APP, 'bundle', name);
const besideEntry = (specifier, path) => join(dirname(fileURLToPath(import.meta.resolve(specifier))), path);

/** The modules of program.js that are imported or started from outside it. Each gets a file of its name. */
const ENTRIES = {
  worker: { path: './dist/worker.js' },
  check: { path: './dist/check.js' },
  init: { path: './dist/init.js' },
  services: { path: './dist/services.js' },
  study: { path: '@x/study' },
  'study-node': { path: '@x/study/node' },
  'study-report': { path: '@x/study/report' },
  agent: { path: besideEntry('@x/runner/node', 'queue/agent.js') },
  thread: { path: besideEntry('@x/runner/node', 'threads/thread.js'), offer: 'module.exports = entry.default' },
  'sample-thread': {
    path: besideEntry('@x/study/node', 'sample-thread.js'),
    offer: 'exports.createModel = entry.createModel',
  },
};

const { dependencies } = JSON.parse(readFileSync(join(APP, 'package.json'), 'utf8'));
const COMMON = {
  absWorkingDir: APP,
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  external: Object.keys(dependencies),
  define: { 'import.meta.url': 'moduleUrl' },
  supported: { 'dynamic-import': false },
  // Names stay, for stack traces and profiles.
  minifyWhitespace: true,
  lineLimit: 200,
  metafile: true,
};

function adaptSource({ path }) {
  if (path.includes('node_modules')) return undefined;
  const text = readFileSync(path, 'utf8');
  for (const [, name] of text.matchAll(/\('\.\/([\w-]+)\.js', import\.meta\.url\)/g)) {
    if (!(name in ENTRIES || name === 'typescript-hooks'))
      throw new Error(`${path} starts ${name}.js, which is not among the entries of the bundle.`);
  }
  // Cached code cannot import a file, so the loader does it.
  return { contents: text.replace(/\bimport\((?!\s*['"])/g, 'importModule(') };
}

/** One script for all the numerics, so that a thread has each class once. A module runs when it is first imported. */
async function bundleProgram() {
  const table = Object.entries(ENTRIES).map(
    ([name, { path }]) => `exports['${name}'] = () => require(${JSON.stringify(path)});`,
  );
  const { outputFiles, metafile } = await build({
    ...COMMON,
    stdin: { contents: table.join('\n'), resolveDir: APP },
    banner: { js: "(function (exports, require, importModule, moduleUrl) { 'use strict';" },
    footer: { js: '})' },
    plugins: [{ name: 'adapt', setup: (bundler) => bundler.onLoad({ filter: /[\\/]dist[\\/].*\.js$/ }, adaptSource) }],
    write: false,
  });
  // esbuild leaves regular expressions as they are, and ASCII needs no decoding.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(inBundle('program.js'), outputFiles[0].text.replace(/[\u0080-\uffff]/g, escape));
  copyFileSync(join(import.meta.dirname, 'loader.cjs'), inBundle('loader.js'));
  for (const [name, { offer = 'module.exports = entry' }] of Object.entries(ENTRIES))
    writeFileSync(inBundle(`${name}.js`), `const entry = require('./loader.js').modules['${name}']();\n${offer};\n`);
  return { metafile };
}

/** The main thread of a run and the thread of the TypeScript hooks do without program.js. */
function bundleSmallThreads() {
  const files = { '@x/study': './study.js', '@x/study/report': './study-report.js' };
  const toEntry = ({ path }) => ({ path: files[path] ?? path, external: true });
  return build({
    ...COMMON,
    entryPoints: {
      main: './dist/main.js',
      'typescript-hooks': besideEntry('@x/study/node', 'typescript-hooks.js'),
    },
    outdir: inBundle(''),
    banner: { js: "'use strict'; const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
    plugins: [
      {
        name: 'entries',
        setup: (bundler) =>
          bundler.onResolve({ filter: /^(@x\/study(\/report)?|\.\/(check|init|services)\.js)$/ }, toEntry),
      },
    ],
  });
}

/** V8 compiles a function at its first call, so the cache is saved after a solve. */
async function cacheCode() {
  const { modules, saveCache } = createRequire(import.meta.url)(inBundle('loader.js'));
  const { problem } = await modules['study-node']().readProblemFile(join(import.meta.dirname, 'warm-up.yaml'));
  await modules.study().solve(problem);
  saveCache();
}

rmSync(inBundle(''), { recursive: true, force: true });
mkdirSync(inBundle(''));
writeFileSync(inBundle('package.json'), '{ "type": "commonjs" }\n');
const bundles = await Promise.all([bundleProgram(), bundleSmallThreads()]);
writeFileSync(inBundle('licences.txt'), licenceNotices(APP, bundles));
await cacheCode();
writeFileSync(inBundle('goalpost.schema.json'), createRequire(import.meta.url)(inBundle('init.js')).schemaText());
