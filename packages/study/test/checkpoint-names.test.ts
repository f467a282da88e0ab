import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { solve } from '../src/index.js';

const parameters = { a: { uniform: [1, 2] } };
const PROBLEMS = {
  mesh: {
    mesh: { shape: { interval: [0, 1] } },
    model: { diffusion: { diffusivity: 'a', source: 1, conditions: { boundary: { value: 0 } } } },
    goals: { total: 'integral(u)' },
  },
  network: {
    network: {
      connections: { line: { type: 'pipe', from: 'A', to: 'B', length: '9 km', diameter: '1 m', roughness: '1 mm' } },
    },
    pressures: { A: '(60 + a) bar' },
    outflows: { B: '30 kg/s' },
    goals: { end: 'pressure(B)' },
  },
  simulator: { model: { command: ['echo', '{a}'], files: ['table.txt'] }, goals: { same: 'output[0]' } },
};

// A run finds its stored samples by this name. If one changes, users' checkpoints need a migration.
it.each([
  ['mesh', '43c3af402266164efc96e5abbf9b93b43b486ed88d60362263579b15e682f37e'],
  ['network', '86ec6c0b71073c47cfc2e209a51b77da59f95a9c28c8734f8b7054ea3431744a'],
  ['simulator', 'c48708fd9dd6311ecfb050a8e2ac63b88c0e4fb4c30d89b745f7ef8eb4100c4a'],
])('keeps the name of the checkpoint of a %s', async (kind, name) => {
  const directory = mkdtempSync(join(tmpdir(), 'goalpost-'));
  const checkpoint = join(directory, 'samples');
  try {
    writeFileSync(join(directory, 'table.txt'), '1 2 3\n');
    await solve({ ...PROBLEMS[kind], parameters }, { directory, checkpoint });
    expect(readdirSync(checkpoint)).toEqual([`${name}.jsonl`]);
  } finally {
    rmSync(directory, { recursive: true });
  }
});
