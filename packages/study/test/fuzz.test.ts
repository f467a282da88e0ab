import { expect, it } from 'vitest';
import { outcomeOf, seeded, TARGETS } from './fuzzing.js';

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
