import { defineCalibration, fitOnMesh } from '@x/calibration';
import { fitMesh } from '@x/fem';
import { gridMesh } from '@x/mesh';
import { solve } from '@x/study';
import { EQUATION, readings, TRANSPORT } from './transport.js';

const METHODS = ['gauss-newton', 'newton', 'structured', 'bfgs'] as const;

/** The perturbations in the order of the sensors, the optimum, and Tables 4.4.1 to 4.4.3 by mesh and method. */
const CASES = [
  {
    noise: [-0.084, -0.041, 0.068, -0.008, 0.043],
    optimum: [8.513323, 7.066681],
    thesis: [
      [11, 9, 10, 24],
      [5, 3, 5, 20],
      [5, 3, 5, 11],
    ],
  },
  {
    noise: [0.039, -0.146, -0.285, -0.182, 0.092],
    optimum: [7.252133, 11.481],
    thesis: [
      [18, 10, 10, 28],
      [8, 3, 6, 21],
      [7, 3, 6, 17],
    ],
  },
  {
    noise: [-0.37, -0.492, 0.285, -0.255, 0.121],
    optimum: [11.17768, 4.562585],
    thesis: [
      [60, 9, 11, 27],
      [49, 3, 7, 18],
      [45, 3, 6, 17],
    ],
  },
];

/** The thesis's plain trust region; it states neither the first radius nor when to stop. */
const PLAIN = { scales: [1, 1], radius: 1, gradientTolerance: 1e-12 };

export function iterationTable(): string[][] {
  const rows = [['case', 'cells', ...METHODS.map((method) => `${method} (thesis)`)]];
  CASES.forEach(({ noise, thesis }, c) => {
    const calibration = defineCalibration(EQUATION, {
      parameters: { q1: { guess: 0 }, q2: { guess: 0 } },
      measurements: readings(noise),
    });
    let guess = [0, 0];
    [16, 32, 64].forEach((cells, level) => {
      const mesh = fitMesh(calibration.draft, gridMesh('quadrilateral', [0, 0], [1, 1], [cells, cells]));
      const fits = METHODS.map((method) => fitOnMesh(calibration, mesh, { ...PLAIN, method, guess }));
      rows.push([
        String(c + 1),
        String(cells ** 2),
        ...fits.map(({ iterations }, m) => `${iterations} (${thesis[level][m]})`),
      ]);
      guess = Object.values(fits[0].parameters).map(({ value }) => value);
    });
  });
  return rows;
}

export async function optimumTable(): Promise<string[][]> {
  const rows = [['case', 'method', 'q1', 'q2', 'largest bar', 'reference']];
  for (const [c, { noise, optimum }] of CASES.entries()) {
    for (const optimiser of METHODS) {
      const { goals } = await solve({
        ...TRANSPORT,
        fields: { u: { test: 'v' } },
        measurements: readings(noise),
        goals: { q1: 'q1', q2: 'q2' },
        tolerance: 2e-7,
        method: { optimiser },
      });
      const found = Object.values(goals);
      const bar = Math.max(...found.map(({ error }) => error ?? NaN));
      rows.push([
        String(c + 1),
        optimiser,
        ...found.map(({ value }) => value.toPrecision(7)),
        bar.toExponential(1),
        optimum.map((value) => value.toPrecision(7)).join(', '),
      ]);
    }
  }
  return rows;
}
