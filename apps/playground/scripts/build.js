// Writes the static site to dist/. Its script is a classic one with the worker inside, as a file: URL requires.
import { build } from 'esbuild';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { licenceNotices } from '../../../scripts/licence-notices.js';
import { readExamples } from './examples.js';

const APP = join(import.meta.dirname, '..');
const SITE = join(APP, 'dist');
const COMMON = { absWorkingDir: APP, bundle: true, minify: true, format: 'iife', target: 'es2022', metafile: true };

const worker = await build({ ...COMMON, entryPoints: ['src/worker/main.ts'], write: false });
const contents = JSON.stringify({ examples: readExamples(), workerSource: worker.outputFiles[0].text });
const builtIn = {
  name: 'built-in',
  setup(bundler) {
    bundler.onResolve({ filter: /^#built-in$/ }, ({ path }) => ({ path, namespace: 'built-in' }));
    bundler.onLoad({ filter: /./, namespace: 'built-in' }, () => ({ contents, loader: 'json' }));
  },
};

rmSync(SITE, { recursive: true, force: true });
cpSync(join(APP, 'static'), SITE, { recursive: true });
const page = await build({ ...COMMON, entryPoints: ['src/page.ts'], outdir: SITE, plugins: [builtIn] });
writeFileSync(join(SITE, 'licences.txt'), licenceNotices(APP, [worker, page]));
