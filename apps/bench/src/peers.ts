import { spawnSync } from 'node:child_process';
import type { Answer, Contender } from './case.js';

/** Debian's packages are for its own Python, which need not be the first on the path. */
const PYTHON = process.env.GOALPOST_BENCH_PYTHON ?? '/usr/bin/python3';
const FREEFEM = 'FreeFem++-nw';

/** The last line that is a JSON object; libraries print around it. */
export function lastRecord<Shape = Answer>(output: string): Shape {
  const line = output.split('\n').findLast((text) => text.startsWith('{'));
  if (line === undefined) throw new Error('It printed no result');
  return JSON.parse(line) as Shape;
}

/** `settings` reach the script as JSON. */
export function fenics(method: string, script: string, settings: object): Contender {
  const probe = 'import importlib.util, sys; sys.exit(importlib.util.find_spec("dolfin") is None)';
  return {
    name: `FEniCS, ${method}`,
    isOurs: false,
    command: [PYTHON, script, JSON.stringify(settings)],
    read: lastRecord,
    missing: spawnSync(PYTHON, ['-c', probe]).status === 0 ? undefined : 'it needs python3-dolfin',
  };
}

/** Settings that are text become macros, and the numbers are read by the script. */
export function freefem(method: string, script: string, settings: Record<string, string | number>): Contender {
  const words = Object.entries(settings).flatMap(([name, value]) =>
    typeof value === 'string' ? `-D${name}=${value}` : [`-${name}`, String(value)],
  );
  return {
    name: `FreeFEM, ${method}`,
    isOurs: false,
    command: [FREEFEM, '-v', '0', '-ns', script, ...words],
    read: lastRecord,
    missing: spawnSync(FREEFEM).error ? 'it needs freefem++ and libfreefem++' : undefined,
  };
}
