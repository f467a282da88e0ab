/** Marsaglia's xorshift generator with a fixed seed, uniform in (0, 1): equal input always gives equal results. */
export function createRandom(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
