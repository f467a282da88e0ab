import { solve, type Problem } from '@x/study';
import { availableParallelism } from 'node:os';
import { secondsOf, withBar } from './format.js';
import { gasLib11 } from './problems.js';
import { PRINTED_RISK, RISK } from './references.js';

const threads = availableParallelism();

/** Of the first so many references. */
export async function risk(count: number): Promise<string[][]> {
  const rows = [['gas', 'model', 'friction', 'by', 'E[ψ]', 'P(min E1 < 43)', 'P(max E2 > 63)', 'samples', 'seconds']];
  for (const [set, model, friction, ...known] of RISK.slice(0, count)) {
    const stated = await gasLib11('gas-risk', set);
    const problem = { ...stated, gas: { ...stated.gas, friction }, ...(model !== 'M1' && { method: { model } }) };
    const result = await solve(problem, { threads });
    const found = [result.goals.psi, ...Object.values(result.probabilities ?? {})].map(withBar);
    rows.push([set, model, friction, 'Goalpost', ...found, String(result.samples), secondsOf(result)]);
    rows.push(['', '', '', 'reference', ...known.map(String), '', '']);
  }
  return [...rows, ['', '', '', 'paper', ...PRINTED_RISK, '', '']];
}

/** E[ψ] by each number of levels, with its error against a single level at a quarter of the last tolerance. */
export async function levels(
  stated: Problem,
  tolerances: readonly number[],
  counts: readonly number[],
): Promise<string[][]> {
  const problem: Problem = { ...stated, goals: { psi: stated.goals.psi }, probabilities: undefined };
  const reference = (await solve(problem, { tolerance: Math.min(...tolerances) / 4, threads })).goals.psi;
  const rows = [['tolerance', 'levels', 'E[ψ]', 'error', 'bar: physical', 'bar: stochastic', 'samples', 'seconds']];
  for (const tolerance of tolerances) {
    for (const count of counts) {
      const result = await solve({ ...problem, method: { levels: count } }, { tolerance, threads });
      const { value, error, sampleError = NaN } = result.goals.psi;
      const errors = [Math.abs(value - reference.value), sampleError, (error ?? NaN) - sampleError];
      rows.push([
        tolerance.toExponential(),
        String(count),
        withBar(result.goals.psi),
        ...errors.map((size) => size.toExponential(1)),
        String(result.samples),
        secondsOf(result),
      ]);
    }
  }
  return [...rows, ['reference', '1', withBar(reference), '', '', '', '', '']];
}
