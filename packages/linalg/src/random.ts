// Marsaglia's xorshift generator with a fixed seed: equal input always gives equal results.
const SEED = 0x2545f491;

function advance(state: number): number {
  state ^= state << 13;
  state ^= state >>> 17;
  return state ^ (state << 5);
}

/** Uniform in (0, 1). */
export function createRandom(): () => number {
  let state = SEED;
  return () => ((state = advance(state)) >>> 0) / 2 ** 32;
}

/** Entries uniform in [−1, 1). */
export function randomVector(size: number): Float64Array {
  const vector = new Float64Array(size);
  for (let i = 0, state = SEED; i < size; i++) vector[i] = (state = advance(state)) / 2 ** 31;
  return vector;
}
