// Enforces which package may import which; docs/architecture.md gives the reasons.
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import typescript from 'typescript';
import { membersOf, ROOT } from './workspace.js';

const FLOORS = [
  ['@x/expr', '@x/linalg', '@x/mesh', '@x/optim', '@x/report', '@x/runner', '@x/sparse-grid'],
  ['@x/fem', '@x/networks'],
  ['@x/dwr'],
  ['@x/calibration', '@x/spacetime', '@x/stochastic'],
  ['@x/study'],
];
const floorOf = (name) => FLOORS.findIndex((floor) => floor.includes(name));

const packages = membersOf('packages');

/** What is wrong with one import of a source file, if anything. */
function faultOf({ folder, manifest }, isApp, file, specifier) {
  const source = join(folder, 'src');
  const nodeOnly = (path) => path.startsWith(join(source, 'node') + sep);
  if (specifier.startsWith('.')) {
    const target = resolve(dirname(file), specifier);
    if (!target.startsWith(source + sep)) return 'reaches outside its package';
    return nodeOnly(target) && !nodeOnly(file) ? 'pulls Node code into the portable entry point' : undefined;
  }
  if (specifier.startsWith('#')) return undefined;
  if (isBuiltin(specifier)) return isApp || nodeOnly(file) ? undefined : 'uses Node outside src/node';
  const [name, subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier).slice(1);
  // An app that is bundled needs its imports only to be built.
  const bundled = manifest.files?.includes('bundle') && manifest.devDependencies?.[name];
  if (!manifest.dependencies?.[name] && !bundled) return 'is not among the dependencies';
  if (!name.startsWith('@x/')) return undefined;
  const imported = packages.find((other) => other.manifest.name === name);
  if (!imported?.manifest.exports[`.${subpath}`]) return 'is no entry point of a package';
  return isApp || floorOf(name) < floorOf(manifest.name) ? undefined : 'is not on a lower floor';
}

const faults = packages
  .filter(({ manifest }) => floorOf(manifest.name) < 0)
  .map(({ manifest }) => `${manifest.name} has no floor`);
for (const member of [...packages, ...membersOf('apps')]) {
  const source = join(member.folder, 'src');
  for (const name of readdirSync(source, { recursive: true }).filter((entry) => entry.endsWith('.ts'))) {
    const file = join(source, name);
    for (const { fileName } of typescript.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
      const fault = faultOf(member, !packages.includes(member), file, fileName);
      if (fault) faults.push(`${relative(ROOT, file)}: "${fileName}" ${fault}`);
    }
  }
}
console.log(faults.length > 0 ? faults.join('\n') : 'All imports keep to the floors.');
process.exitCode = faults.length > 0 ? 1 : 0;
