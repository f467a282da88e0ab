import { solve, type MeshDescription, type Problem } from '@x/study';
import { guesses, simulate } from './runs.js';

const [LENGTH, HEIGHT] = [2.2, 0.41];
/** Six teeth on the lower wall, each 0.2 long. */
const TEETH = [0.03, 0.04, 0.02, 0.035, 0.025, 0.03].flatMap((height, k) => [
  [0.1 + 0.2 * k, height],
  [0.2 + 0.2 * k, 0],
]);

/** The benchmark 2D-1 of Schäfer and Turek, with this lower wall and this velocity on it. */
const channel = (wall: readonly number[][], velocity: readonly (string | number)[]): Problem => ({
  mesh: {
    shape: { polygon: [[0, 0], ...wall, [LENGTH, 0], [LENGTH, HEIGHT], [0, HEIGHT]] },
    holes: { cylinder: { circle: { center: [0.2, 0.2], radius: 0.05 } } },
    boundaries: { inlet: 'x == 0', outlet: `x == ${LENGTH}`, floor: `y < 0.1 and x > 0 and x < ${LENGTH}` },
  },
  model: {
    navierStokes: {
      viscosity: 0.001,
      conditions: {
        boundary: 'wall',
        cylinder: 'wall',
        floor: { velocity },
        inlet: { inflow: `1.2 * y * (${HEIGHT} - y) / ${HEIGHT}^2` },
        outlet: 'outflow',
      },
      forces: { force: 'cylinder' },
    },
  },
  goals: { drag: '500 * force[0]' },
});

const READINGS = Array.from({ length: 18 }, (_, k) => (0.06 + 0.12 * k).toFixed(2)).flatMap((x) =>
  [0.06, 0.12].flatMap((y) => ['p', 'u[0]', 'u[1]'].map((quantity) => `at(${quantity}, [${x}, ${y}])`)),
);

export async function roughWallTable(modes: number): Promise<string[][]> {
  const rough = channel(TEETH, [0, 0]);
  const { goals } = await solve(rough, { tolerance: 1e-3 });
  const { measurements } = await simulate(
    { ...rough, mesh: { ...(rough.mesh as MeshDescription), size: 0.02 }, method: { estimator: 'none' } },
    {},
    READINGS,
    1,
  );
  const even = await solve(channel([], [0, 0]), { tolerance: 1e-3 });
  const terms = ['x', 'y'].map((axis) =>
    Array.from({ length: modes }, (_, k) => {
      const angle = `${k + 1} * pi * x / ${LENGTH / 2}`;
      return [
        [`s${axis}${k + 1}`, `sin(${angle})`],
        [`c${axis}${k + 1}`, `(cos(${angle}) - 1)`],
      ];
    }).flat(),
  );
  const fitted = await solve({
    ...channel(
      [],
      terms.map((own) => own.map((term) => term.join(' * ')).join(' + ')),
    ),
    parameters: guesses(Object.fromEntries(terms.flat().map(([name]) => [name, 0]))),
    measurements,
    tolerance: 1e-2,
    limits: { seconds: 3600 },
  });
  const row = (label: string, { value, error }: (typeof goals)[string], thesis: number): string[] => [
    label,
    value.toFixed(4),
    error?.toExponential(1) ?? '',
    thesis.toFixed(4),
  ];
  return [
    ['lower wall', 'drag', 'bar', 'thesis, on its own wall'],
    row('rough', goals.drag, 6.6709),
    row('even, at rest', even.goals.drag, 5.5794),
    row(`even, with ${4 * modes} fitted parameters`, fitted.goals.drag, 6.6755),
  ];
}
