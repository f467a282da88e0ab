import { fitMesh } from '@x/fem';
import { gridMesh } from '@x/mesh';
import { defineCalibration } from '../src/index.js';

export const LAPLACE = 'dot(grad(u), grad(v))';
export const BUMP = 'sin(pi * x) * sin(pi * y)';

/** A fit on the unit square, with its mesh. Measurements are pairs of an expression and a value. */
export function square({ guess, measurements, parameters = {}, shape = 'triangle', cells = 4, ...definition }) {
  const calibration = defineCalibration(
    { fields: { u: { test: 'v', degree: 2 } }, dirichlet: { boundary: { u: 0 } }, ...definition },
    {
      parameters: Object.fromEntries(
        Object.entries(guess).map(([name, value]) => [name, { guess: value, ...parameters[name] }]),
      ),
      measurements: measurements.map(([of, value = 0, sigma]) => ({ of, value, sigma })),
    },
  );
  return [calibration, fitMesh(calibration.draft, gridMesh(shape, [0, 0], [1, 1], [cells, cells]))];
}
