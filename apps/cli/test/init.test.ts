import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { goalpost, start } from './support.js';

const SHIPPED = readFileSync(join(import.meta.dirname, '../bundle/goalpost.schema.json'), 'utf8');

describe('a starter runs as written', () => {
  // All but the network have closed forms: u = f x (2 - x) / (2 k) has the mean f / (3 k).
  it.each([
    ['stationary', 'average', 1],
    ['transient', 'average', (2 / Math.PI) * Math.exp(-(Math.PI ** 2) / 8)],
    ['uncertain', 'average', Math.LN2],
    ['calibration', 'k', 2],
    ['formulas', 'stretch', 5 * Math.log(1.5)],
    ['network', 'lowest', undefined],
  ])('%s', async (kind, goal, exact) => {
    const { cwd } = await goalpost(['init', kind]);
    const { code, stdout } = await start(['run', `${kind}.yaml`, '--json', '--threads', '1'], cwd).ended;
    const { value, error } = JSON.parse(stdout).goals[goal];
    expect(code).toBe(0);
    if (exact !== undefined) expect(Math.abs(value - exact)).toBeLessThanOrEqual(error);
  });

  it('simulator, one of whose samples stands for all', async () => {
    const { cwd } = await goalpost(['init', 'simulator']);
    const { stdout } = await start(['check', 'simulator.yaml'], cwd).ended;
    const command = /the command (.*)/.exec(stdout)![1].replace('{load}', '90').replace('{stiffness}', '40');
    const [program, ...words] = JSON.parse(command);
    expect(Number(execFileSync(program, words, { env: { PATH: process.env.PATH } }))).toBe(2.25);
  });
});

it('points to a copy of the schema beside the file', async () => {
  const { cwd } = await goalpost(['init', 'neuer Ordner/é.yaml']);
  const [, link] = /^# yaml-language-server: \$schema=(.*)/.exec(
    readFileSync(join(cwd, 'neuer Ordner/é.yaml'), 'utf8'),
  )!;
  expect(readFileSync(join(cwd, 'neuer Ordner', link), 'utf8')).toBe(SHIPPED);
  expect((await goalpost(['schema'])).stdout).toBe(SHIPPED);
});

it('overwrites nothing', async () => {
  const mine = { 'stationary.yaml': 'mine', 'goalpost.schema.json': 'mine' };
  const { code, stderr, cwd } = await goalpost(['init'], mine);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/stationary.yaml exists/)]);
  expect((await start(['init', 'network'], cwd).ended).stdout).toMatch(/Kept goalpost.schema.json/);
  for (const name of Object.keys(mine)) expect(readFileSync(join(cwd, name), 'utf8')).toBe('mine');
});

it.each([
  [['init', 'heat'], /transient +an equation in time/],
  [['init', 'network', 'a.json'], /end the name with .yaml/],
  [['plate.yaml'], /goalpost run plate.yaml/],
])('%j is explained, and writes nothing', async (args, advice) => {
  const { code, stderr, cwd } = await goalpost(args);
  expect([code, stderr, readdirSync(cwd)]).toEqual([2, expect.stringMatching(advice), []]);
});
