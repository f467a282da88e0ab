import { fitMesh, type ProblemDefinition } from '@x/fem';
import { triangulate } from '@x/mesh';
import { defineRandomProblem, type RandomProblem } from '@x/stochastic';
import type { Problem } from '@x/study';

type Polygon = { readonly polygon: [number, number][] };

/** From x and y of one corner after the other. */
const polygon = (...numbers: number[]): Polygon => ({
  polygon: numbers.flatMap((x, k): [number, number][] => (k % 2 === 0 ? [[x, numbers[k + 1]]] : [])),
});

const L_SHAPE = polygon(0, 0, 0, -1, 1, -1, 1, 1, -1, 1, -1, 0);

/** Equations 49 to 51. */
function fourierField(count: number): string {
  const modes = Array.from({ length: count }, (_, j) => {
    const m = j + 1;
    const order = Math.floor(Math.sqrt(0.25 + 2 * m) - 0.5);
    const first = m - (order * (order + 1)) / 2;
    return `0.547 / ${m * m} * cos(${2 * first} * pi * x) * cos(${2 * (order - first)} * pi * y) * y${m}`;
  });
  return `1 + ${modes.join(' + ')}`;
}

export interface Setup {
  readonly mesh: { readonly shape: Polygon; readonly regions?: Readonly<Record<string, Polygon>> };
  readonly count: number;
  readonly coefficient: string;
  readonly load?: string;
  readonly goal: string;
  /** Computed independently, to six digits; and the paper's mean effectivity. */
  readonly reference: number;
  readonly effectivity: number;
}

export const SETUPS: readonly Setup[] = [
  {
    mesh: { shape: L_SHAPE, regions: { patch: polygon(0.25, 0.25, 0.75, 0.25, 0.75, 0.75, 0.25, 0.75) } },
    count: 4,
    coefficient: 'field',
    goal: 'mean(u, patch)',
    reference: 0.124121,
    effectivity: 7.1,
  },
  {
    mesh: { shape: polygon(0, 0, -1, -0.005, -1, -1, 1, -1, 1, 1, -1, 1, -1, 0.005) },
    count: 4,
    coefficient: 'exp(field)',
    goal: 'integral(if(distance < 1, 95.26959 * exp(-1 / (1 - distance)), 0) * u)',
    reference: 5.38699e-2,
    effectivity: 2.4,
  },
  {
    mesh: {
      shape: polygon(0, 0, 1, 0, 1, 1, 0, 1),
      regions: { load: polygon(0, 0, 0.5, 0, 0, 0.5), corner: polygon(0.5, 1, 1, 0.5, 1, 1) },
    },
    count: 4,
    coefficient: 'field',
    load: '-integral(grad(v)[0], load)',
    goal: '100 * mean(u, corner)^2',
    reference: 3.17602e-4,
    effectivity: 100.2,
  },
  {
    mesh: { shape: L_SHAPE, regions: { corner: polygon(0, 1, 1, 0, 1, 1) } },
    count: 10,
    coefficient: 'exp(field)',
    goal: 'mean(u * (grad(u)[0] + grad(u)[1]), corner)',
    reference: -2.47812e-3,
    effectivity: 16.2,
  },
];

const parametersOf = ({ count }: Setup): Record<string, { uniform: [number, number] }> =>
  Object.fromEntries(Array.from({ length: count }, (_, k) => [`y${k + 1}`, { uniform: [-1, 1] }]));

const statementOf = (
  { count, coefficient, load = 'integral(v)', goal }: Setup,
  degree?: number,
): ProblemDefinition & Problem => ({
  fields: { u: { test: 'v', degree } },
  define: { field: fourierField(count), distance: '((x - 0.4)^2 + (y + 0.5)^2) / 0.15^2' },
  equation: `integral(${coefficient} * dot(grad(u), grad(v))) = ${load}`,
  dirichlet: { boundary: { u: 0 } },
  goals: { Q: goal },
});

export const asProblem = (setup: Setup): Problem => ({
  ...statementOf(setup),
  mesh: setup.mesh,
  parameters: parametersOf(setup),
});

export const asInThePaper = (setup: Setup): RandomProblem =>
  defineRandomProblem(statementOf(setup, 1), parametersOf(setup), (centre) =>
    fitMesh(centre, triangulate({ ...setup.mesh, size: 0.25 })),
  );
