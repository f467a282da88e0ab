import { expect, it } from 'vitest';
import { ProblemError, solve, SolveError } from '../src/index.js';
import { outcomeOf, seeded, TARGETS, withInput } from './fuzzing.js';

// For a long campaign, set this to some thousands and raise --testTimeout.
const RUNS = Number(process.env.GOALPOST_FUZZ_RUNS ?? 60);

it.each(Object.entries(TARGETS))('mutated input is read, or refused at a line: %s', async (_, inputOf) => {
  const outcomes = new Set();
  for (let seed = 0; seed < RUNS; seed++) {
    const outcome = await outcomeOf(inputOf(seeded(seed))).catch((cause) => {
      throw new Error(`Seed ${seed}`, { cause });
    });
    outcomes.add(outcome);
  }
  expect(outcomes).toEqual(new Set(['read', 'refused']));
});

const solveBriefly = (problem, files) => solve({ ...problem, tolerance: '3%', limits: { dofs: 2000 } }, files);

// Mutated examples are left out, since some take minutes.
it.each(Object.entries(TARGETS).filter(([name]) => !name.startsWith('problem')))(
  'mutated input is solved to finite values, or fails with a cause: %s',
  async (_, inputOf) => {
    let solved = 0;
    for (let seed = 0; seed < RUNS; seed++) {
      const result = await withInput(inputOf(seeded(seed)), solveBriefly).catch((cause) => {
        if ((cause instanceof ProblemError || cause instanceof SolveError) && cause.suggestion) return undefined;
        throw new Error(`Seed ${seed}`, { cause });
      });
      if (!result) continue;
      solved++;
      for (const { value } of Object.values(result.goals)) expect(value, `Seed ${seed}`).toSatisfy(Number.isFinite);
    }
    expect(solved).toBeGreaterThan(0);
  },
);
