import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { sectionOf } from '../study-report.js';
import { ROOT } from '../workspace.js';

const scratch = mkdtempSync(join(tmpdir(), 'study-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const study = (...words) =>
  spawnSync(process.execPath, [join(ROOT, 'scripts/study.js'), 'parameter-identification', ...words], {
    encoding: 'utf8',
  });

function curvesOf(table, figure) {
  const rows = table.map((row) => row.split('|'));
  const [chart] = sectionOf('', rows, [{ axes: ['N', 'error'], x: /N$/, y: /^error$/, ...figure }]).figures;
  return chart.series.map(({ name, x, y }) => [name, x, y]);
}

it('draws runs that stand side by side over their own sizes, and skips empty cells', () => {
  expect(curvesOf(['goal: N|error|uniform: N|error', '10|-0.5|20|0.25', '40|1e-2||'])).toEqual([
    ['goal', [10, 40], [0.5, 0.01]],
    ['uniform', [20], [0.25]],
  ]);
});

it("tells curves apart by a column, and gives the paper's row the size above it", () => {
  expect(curvesOf(['N|by|error', '10|ours|1', '|paper|2', '20|ours|3', 'reference||4'], { by: /^by$/ })).toEqual([
    ['ours', [10, 20], [1, 3]],
    ['paper', [10], [2]],
  ]);
});

it('keeps signs on a linear axis', () => {
  expect(curvesOf(['N|error', '10|-2'], { isLinear: true })).toEqual([['', [10], [-2]]]);
});

it('refuses a figure that matches no column', () => {
  expect(() => curvesOf(['N|bar', '10|1'])).toThrow(/No columns match .* among: N, bar/);
});

it('writes the printed table and its chart to the folder', () => {
  const out = join(scratch, 'new', 'folder');
  const { status, stdout } = study('order', '--out', out);
  expect([status, readdirSync(out)]).toEqual([0, ['report.html']]);
  const page = readFileSync(join(out, 'report.html'), 'utf8');
  const printed = stdout.match(/\d\.\d\de-\d/g);
  expect(printed.length).toBeGreaterThan(10);
  for (const text of [...printed, '<svg', 'noisy, error of q2']) expect(page).toContain(text);
});

it('refuses a folder that cannot be made before it runs anything', () => {
  const file = join(scratch, 'file');
  writeFileSync(file, '');
  const { status, stdout, stderr } = study('order', '--out', file);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining('--out: Cannot write to')]);
});
