import { join } from 'node:path';
import type { CaseMaker } from '../case.js';
import { example, goalpost } from '../ours.js';
import { fenics, freefem } from '../peers.js';
import { L_SHAPE_INTEGRAL as reference } from '../references.js';

export const lShape: CaseMaker = (folder, quick) => {
  const target = quick ? 1e-4 : 1e-8;
  const start = { refinements: 1, solver: 'umfpack' };
  return {
    title: `The integral of u on the L-shape, to ${target.toExponential()}`,
    reference,
    tolerance: target,
    clock: 'process',
    target: { speedUp: 5 },
    contenders: [
      ...goalpost(join(folder, 'l-shape.json'), { ...example('l-shape.yaml'), tolerance: target }, 'converged'),
      fenics('adaptive solver', 'l_shape.py', {
        ...start,
        method: 'goal-oriented',
        degree: 3,
        fraction: 0.7,
        tolerance: quick ? 2e-5 : target,
      }),
      fenics('residual loop', 'l_shape.py', {
        ...start,
        method: 'residuals',
        degree: 5,
        fraction: 0.9,
        reference,
        target,
      }),
      freefem('residual metric', 'l-shape.edp', { level: 0.3, power: 0.7, most: 8, reference, target }),
    ],
  };
};
