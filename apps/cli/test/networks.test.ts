import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { goalpost } from './support.js';

const example = (name: string) => join(import.meta.dirname, '../../../examples', name);
const NET = `<network><nodes><source id="a"/><sink id="b"><pressureMin unit="bar" value="59"/></sink></nodes><connections>
<pipe id="p" from="a" to="b"><length unit="km" value="20"/><diameter unit="m" value="0.5"/><roughness unit="mm" value="0.1"/></pipe>
</connections></network>`;
const files = (outflow: string, more = '', net = NET) => ({
  'case/line.net': net,
  'case/p.yaml': `network: line.net
gas: { law: ideal, soundSpeed: 350 m/s, friction: 0.012 }
method: { model: M2 }
pressures: { a: 60 bar }
outflows:
  b: ${outflow}
goals: { square: pressure(b)^2 }
${more}`,
});
/** In bar² per (kg/s)². */
const RESISTANCE = (0.012 * 20e3 * 350 ** 2) / (0.5 * (Math.PI / 16) ** 2) / 1e10;

it('solves a day, and writes the pressures and the estimates', async () => {
  const { code, stdout, stderr, cwd } = await goalpost(['run', example('gas-day.yaml'), '--out', 'out']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/highest = 62\.79.*\nGrid: .* M1 \d+%/);
  expect(stderr).toMatch(/Warning: The pressure at exit02 is 62\.\d+ bar at 6\.\d+ h, above the upper bound of 60 bar/);
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual([
    'estimates.csv',
    'pressures.csv',
    'report.html',
    'result.json',
  ]);
  const [, pressure, error] = /^exit01,28800,(.*),(.*)$/m.exec(readFileSync(join(cwd, 'out/pressures.csv'), 'utf8'))!;
  expect(Math.abs(Number(pressure) - 46.49177)).toBeLessThan(Number(error));
});

it('finds the risk of GasLib-11, with densities and histories', async () => {
  const { code, stdout, cwd } = await goalpost([
    'run',
    example('gas-risk.yaml'),
    '--json',
    '--out',
    'out',
    '--tolerance',
    '0.1%',
  ]);
  const { goals, probabilities, histories } = JSON.parse(stdout);
  expect(code).toBe(0);
  // ψ = 0.0864 + 9e-7 times the energy.
  expect(Math.abs(goals.energy.value - (0.114759 - 0.0864) / 9e-7)).toBeLessThan(goals.energy.error);
  expect(goals.energy.sampleError).toBeLessThan(goals.energy.error);
  expect([probabilities.tooLow.value, probabilities.tooHigh.value]).toEqual([
    expect.closeTo(0.246, 2),
    expect.closeTo(0.44, 2),
  ]);
  expect(Object.keys(goals.lowest)).toContain('density');
  expect(histories.pressures.exit01.mean[0]).toBeCloseTo(54.7715, 2);
  expect(histories.pressures.exit01.sd.at(-1)).toBeCloseTo(Math.sqrt(goals.lowest.variance), 1);
  expect(readdirSync(join(cwd, 'out'))).toContain('histories.json');
});

it.each([1, 2])('gives an exact expectation and probability on %i levels', async (levels) => {
  const more = `parameters: { m: { uniform: [20, 40] } }\nprobabilities: { low: square < ${3600 - 35 ** 2 * RESISTANCE} }`;
  const given = files('m kg/s', more);
  given['case/p.yaml'] = given['case/p.yaml'].replace('M2', `M2, levels: ${levels}`);
  const { goals, probabilities } = JSON.parse((await goalpost(['run', 'case/p.yaml', '--json'], given)).stdout);
  expect(Math.abs(goals.square.value - (3600 - (900 + 400 / 12) * RESISTANCE))).toBeLessThan(goals.square.error + 1e-6);
  expect(Math.abs(probabilities.low.value - 0.25)).toBeLessThan(probabilities.low.error);
});

it('ends a random run whose goal is only noise, and asks for an absolute tolerance', async () => {
  const { code, stdout } = await goalpost(['run', 'p.yaml'], {
    'p.yaml': `network:
  nodes: { c: { height: 200 m } }
  connections:
    p: { type: pipe, from: a, to: b, length: 20 km, diameter: 0.5 m, roughness: 0.1 mm }
    q: { type: pipe, from: c, to: b, length: 11 km, diameter: 1 m, roughness: 0.1 mm }
parameters: { m: { uniform: [20, 40] } }
pressures: { a: 60 bar }
outflows: { b: m kg/s }
goals: { idle: flow(q) }`,
  });
  expect([code, stdout]).toEqual([3, expect.stringMatching(/idle may be zero/)]);
});

it('reads the network in a condition, without a goal for it', async () => {
  const bound = Math.sqrt(3600 - 35 ** 2 * RESISTANCE);
  const more = `parameters: { m: { uniform: [20, 40] } }\nprobabilities: { low: pressure(b) < ${bound} or flow(p) * 0.785 < 22 }`;
  const { stdout } = await goalpost(['run', 'case/p.yaml', '--json'], files('m kg/s', more));
  const { goals, probabilities } = JSON.parse(stdout);
  expect(Object.keys(goals)).toEqual(['square']);
  expect(Math.abs(probabilities.low.value - 0.35)).toBeLessThan(probabilities.low.error);
});

it.each([
  [
    files('m kg/s', 'parameters: { m: { uniform: [0, 1] } }\nprobabilities: { low: 1 < pressure(c) }'),
    2,
    /p.yaml:9:36.*no node "c"/s,
  ],
  [files('30'), 2, /p.yaml:6:6.*outflows.b: "30" has no unit/s],
  [
    files('30 kg/s', '', NET.replace('unit="km"', 'unit="ft"')),
    2,
    /line.net:2:1.*length of the pipe p has the unit "ft"/s,
  ],
  [files('30 kg/s', 'valves: { v: closed }'), 2, /p.yaml:8:11/],
  [files('300 kg/s'), 1, /cannot carry the demand: the pressure at b falls to zero/],
  [files('m kg/s', 'parameters: { m: { uniform: [0, 170] } }'), 1, /m = 1\d\d.*the pressure at b falls to zero/],
])('ends fault %# with its exit code and cause', async (given, expected, message) => {
  const { code, stderr } = await goalpost(['run', 'case/p.yaml'], given);
  expect([code, stderr]).toEqual([expected, expect.stringMatching(message)]);
});
