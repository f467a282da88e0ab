import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderWith } from './support.js';

const APP = join(import.meta.dirname, '..');
// u = x (1 - x) / 2, whose integral is 1/12.
const PROBLEM = `
mesh: { shape: { interval: [0, 1] } }
fields: { u: { test: v } }
equation: integral(dot(grad(u), grad(v))) = integral(v)
dirichlet: { boundary: { u: 0 } }
goals: { total: integral(u) }
`;

function solveWith(script: string, env = {}) {
  const cwd = folderWith({ 'rod.yaml': PROBLEM });
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  const { stdout, stderr } = spawnSync(process.execPath, [script, 'run', 'rod.yaml', '--json'], options);
  expect(JSON.parse(stdout).goals.total.value).toBeCloseTo(1 / 12, 12);
  return stderr;
}

/** The command alone, with no node_modules above it. */
function copyOfCommand() {
  const folder = folderWith({});
  for (const name of ['bin', 'bundle', 'package.json'])
    cpSync(join(APP, name), join(folder, name), { recursive: true });
  return folder;
}

function isCached(folder: string) {
  const loader = JSON.stringify(join(folder, 'bundle/loader.js'));
  return JSON.parse(
    spawnSync(process.execPath, ['-p', `String(require(${loader}).isCached)`], { encoding: 'utf8' }).stdout,
  );
}

describe('start-up', () => {
  it('loads nothing optional for a stationary problem', () => {
    const log = solveWith(join(APP, 'dist/main.js'), { NODE_DEBUG: 'esm' });
    const loaded = new Set(log.match(/(?<=\/(packages|node_modules)\/)[\w-]+(?=\/)/g));
    expect([...loaded]).toEqual(expect.arrayContaining(['fem', 'dwr', 'yaml']));
    const optional =
      'runner networks sparse-grid stochastic spacetime calibration optim piscina bullmq ioredis ts-node d3-scale fflate';
    expect(optional.split(' ').filter((name) => loaded.has(name))).toEqual([]);
  });

  it('needs no other package for it, and uses the code cache wherever the bundle lies', () => {
    const folder = copyOfCommand();
    solveWith(join(folder, 'bin/goalpost.js'));
    expect(isCached(folder)).toBe(true);
  });

  const edit = (path: string, change: (bytes: Buffer) => Buffer | string) =>
    writeFileSync(path, change(readFileSync(path)));
  it.each<[string, (cache: string, program: string) => void]>([
    ['missing', (cache) => rmSync(cache)],
    ['empty', (cache) => writeFileSync(cache, '')],
    ['damaged', (cache) => edit(cache, (bytes) => bytes.fill(7, 5000, 9000))],
    ['stale', (_, program) => edit(program, (bytes) => String(bytes).replace("'use strict'", '"use strict"'))],
  ])('does without a cache that is %s', (_, spoil) => {
    const folder = copyOfCommand();
    spoil(join(folder, 'bundle/program.cache'), join(folder, 'bundle/program.js'));
    expect(isCached(folder)).toBe(false);
    solveWith(join(folder, 'bin/goalpost.js'));
  });
});
