import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { membersOf, ROOT } from '../workspace.js';
import { run, snapshot } from './projects.js';

const MEMBERS = [...membersOf('packages'), ...membersOf('apps')];

function withDependants(name) {
  const users = MEMBERS.filter(({ manifest }) => name in { ...manifest.dependencies, ...manifest.devDependencies });
  return [name, ...users.flatMap(({ manifest }) => withDependants(manifest.name))];
}

/** turbo reruns a task just if its hash changes. A new source file must change those of its package and dependants. */
export async function checkAffected() {
  const copy = await snapshot('affected');
  const turbo = JSON.stringify(join(ROOT, 'node_modules/turbo/bin/turbo'));
  const plan = async () => JSON.parse(await run(`node ${turbo} run build test --dry=json --skip-infer`, copy)).tasks;
  const before = new Set((await plan()).map(({ hash }) => hash));
  const rerunAfter = async (folder, part) => {
    const file = join(copy, relative(ROOT, folder), part, 'change.ts');
    writeFileSync(file, 'export {};\n');
    const tasks = await plan();
    rmSync(file);
    return new Set(tasks.filter(({ hash }) => !before.has(hash)).map(({ taskId }) => taskId));
  };
  const packages = membersOf('packages');
  for (const { folder, manifest } of packages) {
    const expected = withDependants(manifest.name).flatMap((name) => [`${name}#build`, `${name}#test`]);
    assert.deepEqual(await rerunAfter(folder, 'src'), new Set(expected));
  }
  assert.deepEqual(await rerunAfter(packages[0].folder, 'test'), new Set([`${packages[0].manifest.name}#test`]));
}
