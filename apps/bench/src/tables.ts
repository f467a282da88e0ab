import { markdownTable } from 'markdown-table';
import type { Case, Target } from './case.js';
import type { Standing, Verdict } from './judge.js';

export const fixed = (value: number, digits: number): string => (Number.isFinite(value) ? value.toFixed(digits) : '–');
export const count = (value: number): string => value.toLocaleString('en-US');
export const table = (rows: string[][]): string =>
  markdownTable(rows, { align: rows[0].map((_, column) => (column === 0 ? 'l' : 'r')) });

function describeTarget(target: Target): string {
  if ('seconds' in target) return `within ${target.seconds} s`;
  if (target.speedUp === 1) return 'as fast as the best peer';
  return target.speedUp < 1
    ? `at most ${fixed(1 / target.speedUp, 1)} times the best peer's time`
    : `${target.speedUp} times the best peer's speed`;
}

/** How one of ours stands against the target. */
function describeStanding({ target, mostMegabytes }: Case, ours: Standing, bestPeer: Standing | undefined): string {
  if (!ours.isRight) return 'wrong';
  const speedUp = (bestPeer?.time ?? NaN) / ours.time;
  if ('speedUp' in target && !bestPeer) return 'no peer';
  const isFast = 'seconds' in target ? ours.time <= target.seconds : speedUp >= target.speedUp;
  const figure = 'seconds' in target ? `${fixed(ours.time, 2)} s` : `${fixed(speedUp, 2)}×`;
  if (ours.megabytes > (mostMegabytes ?? Infinity)) return `${figure}, missed in memory`;
  return `${figure}, ${isFast ? 'met' : 'missed'}`;
}

export function caseReport(given: Case, { standings, bestPeer, faults, notes }: Verdict): string {
  const ours = standings.filter(({ contender, isRight }) => contender.isOurs && isRight);
  const rows = standings.map((row) => [
    row.contender.name,
    String(row.runs),
    count(row.unknowns),
    `${row.error.toExponential(1)}${row.isRight ? '' : ' WRONG'}`,
    fixed(row.processSeconds, 2),
    fixed(row.seconds, 2),
    fixed(row.cpuSeconds, 2),
    fixed(row.megabytes, 0),
    row.contender.isOurs || !row.isRight ? '' : ours.map(({ time }) => `${fixed(row.time / time, 2)}×`).join(' / '),
  ]);
  const heads = [
    'Solver',
    'Runs',
    'Unknowns',
    'True error',
    'Process s',
    'Solve s',
    'CPU s',
    'Peak MB',
    'Our speed-up',
  ];
  return [
    `## ${given.title}\n`,
    table([heads, ...rows]),
    `\nCompared: ${given.clock === 'process' ? 'the whole process' : 'the solve'}. An answer is right within ${given.tolerance.toExponential(1)}.`,
    ...(bestPeer ? [`The best peer is ${bestPeer.contender.name}.`] : []),
    ...notes,
    ...faults.map((fault) => `FAULT: ${fault}`),
  ].join('\n');
}

export const SUMMARY_HEADS = ['Case', 'Target', 'Best peer', '1 thread', '2 threads'];

export function summaryRow(name: string, given: Case, { standings, bestPeer }: Verdict): string[] {
  const ours = given.contenders
    .filter(({ isOurs }) => isOurs)
    .map((contender) => standings.find((standing) => standing.contender === contender));
  return [
    name,
    describeTarget(given.target) + (given.mostMegabytes ? `, in ${given.mostMegabytes} MB` : ''),
    bestPeer ? `${bestPeer.contender.name}: ${fixed(bestPeer.time, 2)} s` : '',
    ...ours.map((standing) => (standing ? describeStanding(given, standing, bestPeer) : 'failed')),
  ];
}

/** What a part of the command prints, adds to the summary, and finds wrong with our answers. */
export interface Report {
  readonly text: string;
  readonly summary: string[][];
  readonly faults: readonly string[];
}
