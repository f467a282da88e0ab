// pnpm bench [CASE…] [--runs N] [--quick]; the README says what is timed.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { CaseMaker } from './case.js';
import { cylinder } from './cases/cylinder.js';
import { factorise } from './cases/factorise.js';
import { lShape } from './cases/l-shape.js';
import { poisson2d, poisson3d } from './cases/poisson.js';
import { startUp } from './cases/start-up.js';
import { judge } from './judge.js';
import { measuresUsage, takeTurns } from './measure.js';
import { scaling } from './scaling.js';
import { caseReport, SUMMARY_HEADS, summaryRow, table, type Report } from './tables.js';

const CASES: Record<string, CaseMaker> = {
  'l-shape': lShape,
  cylinder,
  'poisson-2d': poisson2d,
  factorise,
  'poisson-3d': poisson3d,
  'start-up': startUp,
};
const NAMES = [...Object.keys(CASES), 'scaling'];

function refuse(cause: string): never {
  console.error(`${cause}\nUsage: pnpm bench [CASE…] [--runs N] [--quick]\nThe cases are: ${NAMES.join(', ')}.`);
  process.exit(2);
}

function readArguments(): { names: string[]; runs: number; quick: boolean } {
  try {
    const { values, positionals } = parseArgs({
      args: process.argv.slice(2).filter((word) => word !== '--'),
      options: { runs: { type: 'string' }, quick: { type: 'boolean', default: false } },
      allowPositionals: true,
    });
    const { quick, runs = quick ? '1' : '3' } = values;
    const unknown = positionals.find((word) => !NAMES.includes(word));
    if (unknown !== undefined) refuse(`There is no case "${unknown}".`);
    if (!/^[1-9]\d*$/.test(runs)) refuse('--runs takes a whole number from 1.');
    return { names: positionals.length > 0 ? positionals : NAMES, runs: Number(runs), quick };
  } catch (error) {
    return refuse((error as Error).message);
  }
}

const { names, runs, quick } = readArguments();

function compare(name: string, folder: string): Report {
  // Untimed, so that forms are compiled and programs are in memory.
  takeTurns(CASES[name](folder, true).contenders, 1);
  const chosen = CASES[name](folder, quick);
  const verdict = judge(chosen, takeTurns(chosen.contenders, runs));
  return { text: caseReport(chosen, verdict), summary: [summaryRow(name, chosen, verdict)], faults: verdict.faults };
}

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}. Times are medians.`);
if (quick) console.log('The sizes are tiny, so the ratios and targets mean nothing.');
if (!measuresUsage) console.log("CPU time and memory need GNU time, Debian's package time.");
const summary = [SUMMARY_HEADS];
for (const name of names) {
  const folder = mkdtempSync(join(tmpdir(), 'goalpost-bench-'));
  try {
    const report = name === 'scaling' ? scaling(folder, quick) : compare(name, folder);
    console.log(`\n${report.text}`);
    summary.push(...report.summary);
    if (report.faults.length > 0) process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
console.log(`\n## Summary\n\n${table(summary)}`);
