import type { Method, Problem } from '@x/study';
import { rectangle, SQUARE, type Case } from '../case.js';
import { CYLINDER } from '../references.js';

const { PI, exp, sqrt, tanh } = Math;

type Stabilisation = NonNullable<Method['stabilisation']>;
const STABILISATIONS: readonly Stabilisation[] = ['supg', 'least-squares', 'local-projection'];
const ENDS = { left: 'x == 0', right: 'x == 1' };

/** -εΔu + ∂u/∂x = 1 between two ends at zero: u = x - exp((x - 1) / ε), up to exp(-1 / ε). */
const outflowLayer = (stabilisation: Stabilisation): Case => ({
  name: `model-layer-${stabilisation}`,
  problem: {
    mesh: { shape: rectangle(0, 0, 1, 0.25), boundaries: ENDS },
    model: {
      diffusion: {
        diffusivity: 0.002,
        velocity: [1, 0],
        source: 1,
        conditions: { left: { value: 0 }, right: { value: 0 } },
      },
    },
    goals: { mean: 'mean(u)', inLayer: 'at(u, [0.998, 0.1])', inflow: 'reaction(u, right)' },
    method: { stabilisation },
  },
  exact: { mean: 0.498, inLayer: 0.998 - exp(-1), inflow: 0.25 * (0.002 - 1) },
  tightest: 1e-4,
});

/** A profile that is carried round a quarter circle without diffusion, and decays on the way. */
const rotation = (stabilisation: Stabilisation): Case => ({
  name: `model-rotation-${stabilisation}`,
  problem: {
    mesh: { shape: SQUARE, boundaries: { entry: 'y == 0 or x == 1', exit: 'x == 0' } },
    define: { exact: '(x^2 + y^2)^2 * exp(-atan2(y, x))' },
    model: {
      diffusion: {
        degree: 1,
        diffusivity: 0,
        velocity: ['-y', 'x'],
        reaction: 1,
        conditions: { entry: { value: 'exact' } },
      },
    },
    goals: { carried: 'integral(y * u, exit)' },
    method: { stabilisation },
  },
  exact: { carried: exp(-PI / 2) / 6 },
  tightest: 1e-5,
});

const RATE = 20 - sqrt(400 + 4 * PI * PI);

const kovasznay = (stabilisation: Stabilisation, degree: number, cells: Method['cells']): Case => ({
  name: `model-kovasznay-${stabilisation}-${cells}-${degree}`,
  problem: {
    mesh: { shape: SQUARE, divisions: 4, boundaries: { bottom: 'y == 0', top: 'y == 1' } },
    define: { rate: RATE, decay: 'exp(rate * x)' },
    model: {
      navierStokes: {
        viscosity: 1 / 40,
        degree,
        pressureDegree: degree,
        conditions: {
          boundary: { velocity: ['1 - decay * cos(2 * pi * y)', 'rate / (2 * pi) * decay * sin(2 * pi * y)'] },
          top: 'symmetry',
        },
        forces: { F: 'bottom' },
      },
    },
    goals: { speed: 'at(u, [0.5, 0.5])[0]', push: 'F[1]' },
    method: { stabilisation, cells },
  },
  // The pressure has a mean of zero along the bottom too, which leaves the viscous normal stress.
  exact: { speed: 1 + exp(RATE / 2), push: (exp(RATE) - 1) / 20 },
  tightest: 1e-3,
});

const cylinder = (degree: number | undefined, cells: Method['cells']): Problem => ({
  mesh: {
    shape: rectangle(0, 0, 2.2, 0.41),
    holes: { cylinder: { circle: { center: [0.2, 0.2], radius: 0.05 } } },
    boundaries: { inlet: 'x == 0', outlet: 'x == 2.2' },
  },
  model: {
    navierStokes: {
      viscosity: 0.001,
      degree,
      conditions: { boundary: 'wall', inlet: { inflow: '1.2 * y * (0.41 - y) / 0.41^2' }, outlet: 'outflow' },
      forces: { F: 'cylinder' },
    },
  },
  goals: { drag: '500 * F[0]', pressureDrop: 'at(p, [0.15, 0.2]) - at(p, [0.25, 0.2])' },
  method: { cells },
});
const CYLINDER_FACTS = { exact: { drag: CYLINDER.drag, pressureDrop: CYLINDER.pressureDrop }, uncertainty: 1e-9 };

export const MODELS: readonly Case[] = [
  {
    name: 'model-fin',
    problem: {
      mesh: { shape: SQUARE, boundaries: ENDS },
      model: {
        diffusion: {
          diffusivity: [
            [2, 0],
            [0, 5],
          ],
          reaction: 8,
          conditions: { left: { value: 1 }, right: { transfer: { coefficient: 2, ambient: 0 } } },
        },
      },
      goals: { heat: 'reaction(u, left)' },
    },
    exact: { heat: (4 * (tanh(2) + 0.5)) / (1 + 0.5 * tanh(2)) },
    tightest: 1e-8,
  },
  {
    name: 'model-thick-pipe',
    problem: 'pressure-vessel.yaml',
    // Lamé: the radial, hoop and axial stresses at the bore are -100, 500 / 3 and 20.
    exact: {
      widening: (100 * (500 / 3 - 0.3 * (20 - 100))) / 210000,
      peakStress: sqrt(((500 / 3 + 100) ** 2 + (500 / 3 - 20) ** 2 + 120 ** 2) / 2),
    },
    tightest: 1e-4,
  },
  { name: 'model-cylinder', problem: cylinder(undefined, 'triangles'), ...CYLINDER_FACTS, tightest: 1e-3 },
  { name: 'model-cylinder-equal-order', problem: cylinder(1, 'quadrilaterals'), ...CYLINDER_FACTS, tightest: 1e-2 },
  ...STABILISATIONS.map(outflowLayer),
  ...STABILISATIONS.map(rotation),
  kovasznay('supg', 1, 'triangles'),
  kovasznay('least-squares', 2, 'quadrilaterals'),
  kovasznay('local-projection', 1, 'quadrilaterals'),
  kovasznay('local-projection', 2, 'triangles'),
];
