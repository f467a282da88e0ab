/** Apart from their texts, which only `init` loads. */
export const STARTER_KINDS = {
  stationary: 'an equation on a mesh',
  transient: 'an equation in time',
  uncertain: 'an equation with random parameters',
  calibration: 'parameters fitted to measurements',
  network: 'a gas network',
  formulas: 'plain formulas of random parameters',
  simulator: 'a program of your own with random parameters',
};

export type StarterKind = keyof typeof STARTER_KINDS;

export const kindList = (): string =>
  Object.entries(STARTER_KINDS)
    .map(([kind, what]) => `  ${kind.padEnd(13)}${what}`)
    .join('\n');
