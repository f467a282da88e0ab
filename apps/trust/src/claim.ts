/** One measured statement about the method. Times are shown, but decide nothing. */
export interface Finding {
  readonly statement: string;
  readonly measured: string;
  readonly holds: boolean;
}

/** What a table of true errors and bars cannot show: rates, effectivities and savings. */
export interface Claim {
  readonly name: string;
  findings(): AsyncGenerator<Finding>;
}

/** Prints each finding, and counts those that hold and those that do not. */
export async function printClaims(claims: readonly Claim[]): Promise<{ passed: number; failed: number }> {
  const counts = { passed: 0, failed: 0 };
  for (const { name, findings } of claims) {
    for await (const { statement, measured, holds } of findings()) {
      console.log(`${name}: ${statement}: ${measured}${holds ? '' : '  FAILED'}`);
      counts[holds ? 'passed' : 'failed']++;
    }
  }
  return counts;
}
