import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { manifestOf, ROOT } from './workspace.js';

function noticeOf(folder) {
  const { name, version, license } = manifestOf(folder);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8') : `Licence: ${license}\n`}`;
}

/** Our licence and those of the libraries in a bundle, which must go with it. esbuild made `bundles` in `app`. */
export function licenceNotices(app, bundles) {
  const libraries = bundles
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const folders = [ROOT, ...new Set(libraries.map((path) => resolve(app, path)).sort())];
  return folders.map(noticeOf).join(`\n${'-'.repeat(80)}\n\n`);
}
