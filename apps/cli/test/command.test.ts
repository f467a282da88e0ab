import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { goalpost } from './support.js';

const L_SHAPE = join(import.meta.dirname, '../../../examples/l-shape.yaml');

const edited = (from: string, to: string) => ({ 'p.yaml': readFileSync(L_SHAPE, 'utf8').replace(from, to) });

it('prints the answer with its bar, and writes nothing', async () => {
  const { code, stdout, stderr, cwd } = await goalpost(['run', L_SHAPE]);
  const [, value, error] = /total = (\S+) ± (\S+)/.exec(stdout)!.map(Number);
  expect(code).toBe(0);
  expect(Math.abs(value - 0.21407580269)).toBeLessThan(error);
  expect(stderr).toMatch(/cycle +unknowns/);
  expect(readdirSync(cwd)).toEqual([]);
});

it('keeps standard output for the JSON result, and saves the same', async () => {
  const { code, stdout, cwd } = await goalpost(['run', L_SHAPE, '--json', '--out', 'a/b', '--tolerance', '1%']);
  const result = JSON.parse(stdout);
  expect([code, result.status]).toEqual([0, 'converged']);
  expect(result.goals.total.error).toBeGreaterThan(1e-7);
  expect(readdirSync(join(cwd, 'a/b'))).toEqual(['report.html', 'result.json', 'solution.vtu']);
  expect(readFileSync(join(cwd, 'a/b/result.json'), 'utf8')).toBe(stdout);
});

it('gives the best result so far on Ctrl-C', async () => {
  const args = ['run', 'p.yaml', '--json', '--out', 'out', '--tolerance', '1e-13'];
  const { code, stdout, cwd } = await goalpost(args, edited('test: v', 'test: v, degree: 1'), /^ +3 /m);
  const { status, reason, goals } = JSON.parse(stdout);
  expect([code, status]).toEqual([3, 'limit']);
  expect(reason).toMatch(/interrupted/);
  expect(Math.abs(goals.total.value - 0.21407580269)).toBeLessThan(goals.total.error);
  expect(readdirSync(join(cwd, 'out'))).toHaveLength(3);
  expect(readFileSync(join(cwd, 'out/report.html'), 'utf8')).toMatch(/Limit: the run was interrupted.*data:image/s);
});

it('says what it understood', async () => {
  const { code, stdout } = await goalpost(['check', L_SHAPE]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/linear, symmetric.*Field u: scalar, degree 3.*Goal total/s);
});

it.each([
  [3, ['run', 'p.yaml'], edited('tolerance', 'limits: { dofs: 1500 }\ntolerance'), /cycle/],
  [1, ['run', 'p.yaml'], edited('boundary: { u: 0 }', '{}'), /no Dirichlet data/],
  [2, ['run', 'p.yaml'], edited('integral(u)', 'integral(uu)'), /^p\.yaml:11:19: Unknown name "uu"\n.*\n.*\^\^\n.*"u"/],
  [2, ['check', 'absent.yaml'], {}, /no such file/],
  [2, ['run', L_SHAPE, '--tolerance', 'tight'], {}, /--tolerance: "tight"/],
  [2, ['run', L_SHAPE, '--out', 'p.yaml/out'], edited('', ''), /Cannot write/],
  [2, ['run', L_SHAPE, '--fast'], {}, /unknown option/],
  [2, ['run', 'p.ts'], { 'p.ts': 'const a = 1;\nconst b: = 2;' }, /^p\.ts:2:10/],
])('exits with %i for %j', async (expected, args, files, message) => {
  const { code, stderr } = await goalpost(args, files);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(code).toBe(expected);
});

it.each(['commonjs', 'module'])('runs a TypeScript problem in a %s project', async (type) => {
  const { code, stdout } = await goalpost(['run', 'p.ts', '--json'], {
    'package.json': JSON.stringify({ type }),
    'parts/size.ts': 'export const radius: number = 2;',
    'p.ts': `
      import type { Problem } from '@x/study';
      import { radius } from './parts/size.js';
      console.log('building');
      export default {
        mesh: { shape: { circle: { center: [0, 0], radius } } },
        fields: { u: { test: 'v' } },
        equation: 'integral(dot(grad(u), grad(v))) = integral(v)',
        dirichlet: { boundary: { u: 0 } },
        goals: { centre: 'at(u, [0, 0])' },
      } satisfies Problem;`,
  });
  expect(code).toBe(0);
  expect(JSON.parse(stdout).goals.centre.value).toBeCloseTo(1, 6);
});
