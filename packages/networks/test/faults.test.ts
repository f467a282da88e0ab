import { expect, it } from 'vitest';
import { defineNetworkProblem, type NetworkDescription } from '../src/index.js';
import { cyclesOf, IDEAL, link, pipe, run } from './support.js';

const connections = {
  p: pipe('a', 'b'),
  c: link('compressor', 'b', 'c'),
  bypass: link('valve', 'b', 'c'),
  v: link('valve', 'c', 'd'),
  q: pipe('d', 'e'),
};
const changed = (changes: object) =>
  ({
    network: { connections },
    gas: IDEAL,
    pressures: { a: '60 bar' },
    outflows: { e: '30 kg/s' },
    goals: { low: 'pressure(e)' },
    ...changes,
  }) as NetworkDescription;
const DAY = { time: { end: '24 h' }, goals: { low: 'minOverTime(pressure(e))' } };

it.each([
  [{ pressures: {} }, /No pressure is given in the part of the network with a, b, c, d and e/],
  [{ valves: { v: 'closed' } }, /No pressure is given .* with d and e/],
  [{ outflows: { f: '1 kg/s' } }, /node "?f/],
  [{ goals: { low: 'power(v)' } }, /v is a valve/],
  [{ outflows: { e: 30 } }, /outflows.e: "30" has no unit/],
  [{ outflows: { e: '30 bar' } }, /outflows.e: "30 bar" has the unit bar/],
  [{ ...DAY, outflows: { e: { 4: '3 kg/s' } } }, /outflows.e: "4" has no unit/],
  [{ pressures: { a: '-1 bar' } }, /pressures.a must be positive/],
  [{ inflows: { a: '1 kg/s' } }, /Contradictory controls: the node a/],
  [{ compressors: { c: { lift: '1 bar', ratio: 2 } } }, /Contradictory controls: c has lift and ratio/],
  [{ compressors: { c: { lift: '1 bar' } } }, /Contradictory controls: the compressor c cannot keep its setting/],
  [{ compressors: { c: { outlet: '70 bar' } } }, /the compressor c sets its outlet pressure, but is bypassed/],
  [{ pressures: { b: '60 bar', d: '61 bar' } }, /pressure of d is 61 bar, but the pressure of b makes it 60 bar/],
  [
    { ...DAY, compressors: { c: { lift: '1 bar' } }, valves: { bypass: { '0 h': 'closed', '5 h': 'open' } } },
    /Contradictory controls at 5 h: the compressor c/,
  ],
  [{ time: DAY.time }, /pressure\(e\) varies in time/],
  [{ nominationFactor: 2 }, /no nomination/],
  [{ gas: { friction: 'colebrok' } }, /Unknown friction law/],
  [{ outflow: { e: '1 kg/s' } }, /Unknown key "outflow"/],
  [{ gas: { temprature: '300 K' } }, /Unknown key "temprature"/],
  [{ goals: undefined }, /"goals" is missing/],
  [{ network: 'a.net' }, /must be data/],
  [{ gas: { law: 'Ideal' } }, /Unknown gas law/],
])('refuses %j before solving', (changes, message) => {
  expect(() => defineNetworkProblem(changed(changes))).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
  );
});

it.each([
  [{ outflows: { e: '200 kg/s' } }, /the pressure at e falls to zero$/],
  [{ ...DAY, outflows: { e: { '4 h': '30 kg/s', '5 h': '200 kg/s' } } }, /at e falls to zero at about [45]\.\d+ h/],
  [{ ...DAY, valves: { v: { '0 h': 'open', '10 h': 'closed' } } }, /at e falls to zero at about 11\.\d+ h/],
  [{ ...DAY, outflows: { e: { '4 h': '30 kg/s', '5 h': '200 kg/s' } }, method: { model: 'M3' } }, /at e .* 4\.\d+ h/],
])('names the node and the time when the demand %j is too high', (changes, message) => {
  expect(() => run(changed(changes))).toThrow(
    expect.objectContaining({ kind: 'infeasible', message: expect.stringMatching(message) }),
  );
});

it('refuses a tolerance for a goal that is not there', () => {
  expect(() => cyclesOf(changed({}), { tolerances: { lov: 1e-9 } })).toThrow(/"lov", but no such goal.*"low"/);
});

it('warns of what may have been meant otherwise', () => {
  const warningsOf = (changes: object) => defineNetworkProblem(changed(changes)).warnings.join();
  expect(warningsOf({ outflows: { e: { '1 h': '1 kg/s', '2 h': '2 kg/s' } } })).toMatch(/stationary, and outflows.e/);
  expect(warningsOf({ ...DAY, valves: { bypass: { '3 h': 'closed' } } })).toMatch(/open before 3 h/);
  expect(warningsOf({ goals: { split: 'flow(bypass)' } })).toMatch(/ways round without resistance/);
});
