import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { membersOf, PNPM, ROOT } from '../workspace.js';
import { run, SCRATCH } from './projects.js';

export const PUBLISHED = [...membersOf('packages'), ...membersOf('apps')].filter(({ manifest }) => !manifest.private);

export const tarballOf = ({ manifest: { name, version } }) =>
  join(SCRATCH, 'tarballs', `${name.slice(1).replace('/', '-')}-${version}.tgz`);

export async function pack() {
  const filters = PUBLISHED.map(({ manifest }) => `--filter ${manifest.name}`).join(' ');
  await run(`${PNPM} ${filters} pack --pack-destination ${JSON.stringify(join(SCRATCH, 'tarballs'))}`, ROOT);
}

const textOf = (...path) => readFileSync(join(...path), 'utf8');

/** A package has no message from publint, the project's licence, and a changeset or else a release. */
export async function lintTarball(member) {
  const { folder, manifest } = member;
  const tarball = new Uint8Array(readFileSync(tarballOf(member))).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, strict: true });
  const faults = messages.map((message) => formatMessage(message, pkg));
  assert.deepEqual(faults, [], `publint on ${manifest.name}:\n${faults.join('\n')}`);
  assert.equal(manifest.license, 'MIT', `${manifest.name} does not state its licence.`);
  assert.equal(textOf(folder, 'LICENSE'), textOf(ROOT, 'LICENSE'), `${manifest.name} has another LICENSE.`);
  const changesets = readdirSync(join(ROOT, '.changeset')).map((name) => textOf(ROOT, '.changeset', name));
  const isLogged = readdirSync(folder).includes('CHANGELOG.md');
  assert.ok(isLogged || changesets.join().includes(`'${manifest.name}':`), `${manifest.name} has no changeset.`);
}
