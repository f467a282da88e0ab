import type { Problem, Result } from '@x/study';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import type { Answer, Contender } from './case.js';
import { ROOT } from './measure.js';

export const THREADS = [1, 2];
export const ourName = (threads: number): string => `Goalpost, ${threads === 1 ? '1 thread' : `${threads} threads`}`;

export const example = (name: string): Problem => parse(readFileSync(join(ROOT, 'examples', name), 'utf8')) as Problem;

/** -Δu = 1 with u = 0 on the boundary, and the integral of u. */
export const poisson = (mesh: Problem['mesh'], degree?: number): Problem => ({
  mesh,
  fields: { u: { test: 'v', degree } },
  equation: 'integral(dot(grad(u), grad(v))) = integral(v)',
  dirichlet: { boundary: { u: 0 } },
  goals: { total: 'integral(u)' },
});

/** The answer for the only goal. The run must have ended as `expected`. */
export function readResult(output: string, expected: Result['status']): Answer {
  if (output === '') throw new Error('It printed no result');
  const { status, reason, goals, cycles, seconds } = JSON.parse(output) as Result;
  if (status !== expected) throw new Error(`It ended as "${status}"${reason ? `: ${reason}` : ''}`);
  const [{ value }] = Object.values(goals);
  const bits = JSON.stringify(cycles.map((cycle) => [cycle.dofs, cycle.goals]));
  return { value, unknowns: cycles[cycles.length - 1].dofs, seconds, bits };
}

/** The command line on one thread and on two. `file` is written. */
export function goalpost(file: string, problem: Problem, expected: Result['status']): Contender[] {
  writeFileSync(file, JSON.stringify(problem));
  const run = [process.execPath, join(ROOT, 'apps/cli/bin/goalpost.js'), 'run', file, '--json'];
  return THREADS.map((threads) => ({
    name: ourName(threads),
    isOurs: true,
    command: [...run, '--threads', String(threads)],
    read: (output) => readResult(output, expected),
  }));
}
