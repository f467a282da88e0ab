import { join } from 'node:path';
import type { CaseMaker } from '../case.js';
import { goalpost, poisson } from '../ours.js';
import { squareIntegral } from '../references.js';

export const startUp: CaseMaker = (folder) => {
  const reference = squareIntegral();
  const problem = poisson({
    shape: {
      rectangle: [
        [0, 0],
        [1, 1],
      ],
    },
  });
  return {
    title: 'Start-up: Poisson on a square, to the default tolerance of 0.1%',
    reference,
    tolerance: 1e-3 * reference,
    clock: 'process',
    target: { seconds: 0.4 },
    contenders: goalpost(join(folder, 'small.json'), problem, 'converged'),
  };
};
