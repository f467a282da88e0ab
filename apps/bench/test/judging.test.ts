import { describe, expect, it } from 'vitest';
import type { Case, Contender } from '../src/case.js';
import { judge, median } from '../src/judge.js';
import { measure, takeTurns, type Outcome } from '../src/measure.js';
import { readResult } from '../src/ours.js';
import { lastRecord } from '../src/peers.js';
import { caseReport, summaryRow } from '../src/tables.js';

const contender = (name: string, more = {}): Contender => ({
  name,
  isOurs: name.startsWith('ours'),
  command: [],
  read: lastRecord,
  ...more,
});
const run = (seconds: number, more = {}) => ({
  value: 1,
  unknowns: 1000,
  seconds,
  processSeconds: seconds + 1,
  cpuSeconds: 1,
  megabytes: 100,
  bits: 'a',
  ...more,
});

function contest(runs: Record<string, Outcome[]>, more: Partial<Case> = {}) {
  const contenders = Object.entries(runs).map(([name, { length }]) =>
    contender(name, length === 0 && { missing: 'it needs a package' }),
  );
  const given: Case = {
    title: 'A case',
    reference: 1,
    tolerance: 1e-3,
    clock: 'solve',
    target: { speedUp: 5 },
    contenders,
    ...more,
  };
  const verdict = judge(given, Object.values(runs));
  return { ...verdict, text: caseReport(given, verdict), summary: summaryRow('case', given, verdict).slice(2) };
}

describe('a case', () => {
  it('compares medians with the best peer, by its clock', () => {
    const runs = { ours1: [run(2), run(50), run(1)], ours2: [run(1)], slow: [run(20)], fast: [run(8)] };
    expect(contest(runs).summary).toEqual(['fast: 8.00 s', '4.00×, missed', '8.00×, met']);
    expect(contest(runs).text).toMatch(/\| slow .* 10\.00× \/ 20\.00× \|/);
    expect(contest(runs).faults).toEqual([]);
    expect(contest(runs, { clock: 'process' }).summary).toEqual(['fast: 9.00 s', '3.00×, missed', '4.50×, missed']);
    expect(contest(runs, { mostMegabytes: 99 }).summary[2]).toBe('8.00×, missed in memory');
    expect(contest(runs, { target: { seconds: 1.5 } }).summary.slice(1)).toEqual(['2.00 s, missed', '1.00 s, met']);
    expect(median([10, 1, 2, 9])).toBe(5.5);
  });

  it.each([1.002, NaN, null])('shows a peer with one answer of %s as wrong, and does not count it', (value) => {
    const { text, bestPeer, faults } = contest({ ours: [run(1)], hasty: [run(2), run(2, { value })], right: [run(9)] });
    expect(text).toMatch(/hasty.*WRONG/);
    expect([bestPeer?.contender.name, faults]).toEqual(['right', []]);
  });

  it('takes no null for a reference of zero', () => {
    expect(contest({ ours: [run(1, { value: null })] }, { reference: 0 }).faults).toEqual([
      'ours gave a wrong answer.',
    ]);
  });

  it('is at fault if ours is wrong, fails, or depends on the threads', () => {
    const wrong = contest({ ours: [run(1, { value: 0.9 })], peer: [run(9)] });
    expect([wrong.faults, wrong.summary[1]]).toEqual([['ours gave a wrong answer.'], 'wrong']);
    const failed = contest({ ours: [run(1), { failure: 'Out of memory' }] });
    expect([failed.faults, failed.summary[1]]).toEqual([['ours failed: Out of memory'], 'failed']);
    expect(contest({ ours1: [run(1)], ours2: [run(1, { bits: 'b' })] }).text).toMatch(/FAULT: Our results differ/);
  });

  it('notes peers that are missing or fail, and claims no ratio without one', () => {
    const { text, faults, summary } = contest({ ours: [run(1)], absent: [], broken: [{ failure: 'No plugin' }] });
    expect(text).toContain('Skipped absent: it needs a package.\nbroken failed: No plugin');
    expect([faults, summary]).toEqual([[], ['', 'no peer']]);
  });
});

describe('runs', () => {
  it('take turns, and leave out missing peers and the repeats of slow ones', () => {
    const order: string[] = [];
    const contenders = [
      contender('ours'),
      contender('slow'),
      contender('absent', { missing: 'no' }),
      contender('fast'),
    ];
    takeTurns(contenders, 2, ({ name }) => (order.push(name), run(name === 'fast' ? 1 : 100)));
    expect(order).toEqual(['ours', 'slow', 'fast', 'ours', 'fast']);
  });

  it('read the answer among other output, or say why there is none', () => {
    const script = (code: string) => measure(contender('peer', { command: [process.execPath, '-e', code] }));
    expect(script(`console.log('hello\\n{"value":3}\\nbye')`)).toMatchObject({ value: 3 });
    expect(script('console.error("No plugin"); process.exit(4)')).toEqual({
      failure: 'It printed no result (exit code 4). No plugin',
    });
  });

  it('of ours must end as expected', () => {
    const output = JSON.stringify({ status: 'limit', reason: 'out of time' });
    expect(() => readResult(output, 'converged')).toThrow('It ended as "limit": out of time');
  });
});
