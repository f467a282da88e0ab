import { expect, it } from 'vitest';
import { CASES, FAMILIES } from '../src/cases/index.js';
import { problemOf, runTrial } from '../src/trial.js';

const ALL = FAMILIES.flatMap(({ cases }) => cases);

// The whole table is a long run; these are the published problems at their own tolerances and one of each hard kind.
it.each([
  ['cylinder', 1e-5],
  ['l-shape', 1e-9],
  ['semilinear', 1e-10],
  ['quasilinear', 1e-8],
  ['stiff-inclusion', 1e-8],
  ['checkerboard-100', 1e-2],
  ['narrow-source', 1e-5],
  ['elliptic-source', 1e-2],
  ['error-changes-sign', 1e-6],
  ['dirichlet-near-pole', 1e-6],
  ['elastic-corner', 1e-4],
  ['radiation-in-kelvin', 1e-6],
  ['nonlocal', 1e-6],
  ['time quench', 1e-4],
  ['time fisher-front', 1e-3],
  ['gas linepack', 1e-2],
  ['field lognormal-l-shape', 1e-4],
  ['random ishigami', 1e-8],
  ['random genz-corner-peak-5 few probes', 1e-5],
])('%s converges to %d inside its bar', async (name, tolerance) => {
  const { result, fault, worstOnTheWay } = await runTrial(
    ALL.find((subject) => subject.name === name)!,
    tolerance,
  );
  expect([result.status, fault]).toEqual(['converged', undefined]);
  expect(worstOnTheWay).toBeLessThan(1);
});

it('catches a wrong answer', async () => {
  const subject = CASES.find(({ name }) => name === 'l-shape')!;
  expect((await runTrial({ ...subject, exact: { total: 0.22 } }, 1e-3)).fault).toMatch(/does not hold/);
});

it('knows the value of every goal', async () => {
  for (const subject of ALL) {
    const { goals, parameters, measurements } = await problemOf(subject);
    const reported = { ...(measurements && parameters), ...goals };
    expect(Object.keys(subject.exact).sort(), subject.name).toEqual(Object.keys(reported).sort());
  }
});
