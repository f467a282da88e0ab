// Proves the installs of docs/install.md outside the checkout, which must be built. Words pick some of the checks.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkAffected } from './installs/affected.js';
import { projectWith, snapshot } from './installs/projects.js';
import { lintTarball, pack, PUBLISHED, tarballOf } from './installs/tarballs.js';
import { runMainJob, runOwnStudy, runReadmeExamples } from './installs/uses.js';
import { manifestOf, membersOf, ROOT } from './workspace.js';

const PROJECT_TYPES = ['commonjs', 'module'];
let packing;
const packed = () => (packing ??= pack());

const CHECKS = {
  async git() {
    const [root, command] = [manifestOf(ROOT), manifestOf(join(ROOT, 'apps/cli'))];
    assert.deepEqual(root.dependencies, command.dependencies, 'The root manifest needs the dependencies of apps/cli.');
    const files = [...command.files, 'package.json'].map((name) => `apps/cli/${name}`);
    assert.deepEqual(root.files, files, `The root manifest needs the files ${files.join(', ')}.`);
    const project = await projectWith('from git', [`git+${pathToFileURL(await snapshot('repository'))}`]);
    await runMainJob(project);
    for (const type of PROJECT_TYPES) await runOwnStudy(project, type, false);
  },
  async publint() {
    await packed();
    for (const member of PUBLISHED) await lintTarball(member);
  },
  async alone() {
    await packed();
    const member = PUBLISHED.find(({ manifest }) => manifest.name === '@x/sparse-grid');
    const project = await projectWith('alone', [tarballOf(member)]);
    const installed = readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'));
    assert.deepEqual([...installed, ...readdirSync(join(project, 'node_modules/@x'))], ['@x', 'sparse-grid']);
    await runReadmeExamples(project, [member], { hasNodeTypes: false });
  },
  async tarballs() {
    await packed();
    const project = await projectWith('from tarballs', [...PUBLISHED.map(tarballOf), '@types/node@20']);
    await runMainJob(project);
    for (const type of PROJECT_TYPES) await runOwnStudy(project, type, true);
    await runReadmeExamples(project, membersOf('packages'), { hasNodeTypes: true });
  },
  affected: checkAffected,
};

const queue = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
for (const name of queue) assert.ok(name in CHECKS, `The checks are ${Object.keys(CHECKS).join(', ')}.`);

async function work() {
  for (let name; (name = queue.shift());) {
    const start = performance.now();
    try {
      await CHECKS[name]();
      console.log(`${name}: passed in ${((performance.now() - start) / 1000).toFixed(0)} s`);
    } catch (error) {
      console.error(`${name}: FAILED\n${error.message}`);
      process.exitCode = 1;
    }
  }
}
// The install from git takes about as long as all the rest.
await Promise.all([work(), work()]);
