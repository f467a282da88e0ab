import { gridMesh, quadrangulate, refine, triangulate, type Mesh } from '@x/mesh';
import { overlay } from '@x/mesh/internal';
import { describe, expect, it } from 'vitest';
import { defineProblem, type ProblemDefinition } from '../src/index.js';
import { Semidiscretisation, timeFeatures, Transfer } from '../src/internal.js';

const heat = (changes: Partial<ProblemDefinition> = {}): ProblemDefinition => ({
  fields: { u: { test: 'v', degree: 2 } },
  time: { end: 1 },
  equation: 'integral(dt(u) * v + dot(grad(u), grad(v))) = 0',
  initial: { u: 'x^2' },
  goals: { heat: 'atEnd(integral(u))', moment: 'atEnd(integral(x^2 * u))' },
  ...changes,
});
const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const wavy = (size: number, seed: number) => Float64Array.from({ length: size }, (_, i) => Math.sin(seed + i * i));
const SKEW = {
  polygon: [
    [0, 0],
    [2, 0.3],
    [1.5, 1],
    [0.2, 1.4],
  ],
} as const;

describe.each<[string, () => Mesh, number]>([
  ['intervals', () => gridMesh('interval', [0], [1], [5]), 12],
  ['triangles', () => triangulate({ shape: SKEW, size: 0.8 }), 12],
  ['squares with hanging nodes', () => gridMesh('quadrilateral', [0, 0], [1, 1], [3, 3]), 12],
  ['skew quadrilaterals', () => quadrangulate({ shape: SKEW, size: 1 }), 11],
  ['tetrahedra', () => gridMesh('tetrahedron', [0, 0, 0], [1, 1, 1], [2, 1, 1]), 12],
  ['curved triangles', () => triangulate({ shape: { circle: { center: [0, 0], radius: 1 } } }), 3],
])('between two refinements of %s', (_, rootOf, digits) => {
  const root = rootOf();
  const problem = defineProblem(heat({ dimension: root.dimension }));
  const refinements = [3, 4].map((period) =>
    refine(
      root,
      Uint8Array.from({ length: root.cellCount }, (_, cell) => (cell % period === 0 ? 3 : 0)),
    ),
  );
  const [from, to] = refinements.map(({ mesh }) => new Semidiscretisation(problem, mesh));
  const transfer = new Transfer(from, to, overlay(refinements[0].depths, refinements[1].depths));

  it('the depths alone give the mesh back', () => {
    const [{ mesh, depths }] = refinements;
    const again = refine(root, new Uint8Array(root.cellCount), { depths });
    const corners = ({ cells, vertices, dimension }: Mesh) =>
      Array.from(cells, (vertex) => vertices[dimension * vertex]);
    expect([again.depths, corners(again.mesh)]).toEqual([depths, corners(mesh)]);
  });

  it('the transfer keeps the moments of any function', () => {
    const rough = wavy(from.size, 1);
    const moved = transfer.apply(rough);
    for (const reduction of [0, 1])
      expect(to.read(reduction, { time: 1, state: moved, rate: moved })).toBeCloseTo(
        from.read(reduction, { time: 1, state: rough, rate: rough }),
        digits,
      );
  });

  it('its transpose is one', () => {
    const [state, gradient] = [wavy(from.size, 1), wavy(to.size, 2)];
    expect(dot(transfer.applyTransposed(gradient), state) / dot(gradient, transfer.apply(state))).toBeCloseTo(1, 9);
  });
});

it('has the derivatives of its residual by the state and by the rate', () => {
  const equation = [
    'integral((1 + u^2) * dt(u) * v + (2 + t) * dot(grad(u), grad(v)) + (3 * dt(u) + u - x * sin(t)) * v) = 0',
    'integral(dt(u) * v, boundary) + mean(u^2) * integral(exp(x * t) * v) = 0',
  ];
  const space = new Semidiscretisation(defineProblem(heat({ equation })), gridMesh('triangle', [0, 0], [1, 1], [2, 2]));
  const instant = { time: 0.3, state: wavy(space.size, 1), rate: wavy(space.size, 2) };
  const direction = wavy(space.size, 3);
  const linearisation = space.linearise(instant);
  for (const [key, by] of [
    ['state', linearisation.byState],
    ['rate', linearisation.byRate],
  ] as const) {
    const [ahead, behind] = [1e-5, -1e-5].map((step) =>
      space.residual(
        { ...instant, [key]: instant[key].map((value, i) => value + step * direction[i]) },
        new Float64Array(space.size),
      ),
    );
    by(direction, false, new Float64Array(space.size)).forEach((slope, i) =>
      expect(slope).toBeCloseTo((ahead[i] - behind[i]) / 2e-5, 7),
    );
  }
});

it('finds the borders in time, and data that move', () => {
  const featuresOf = (source: string) =>
    timeFeatures(
      defineProblem(heat({ equation: `integral(dt(u) * v) = integral((${source}) * v)` })),
      gridMesh('triangle', [0, 0], [1, 1], [1, 1]),
    );
  const { borders, moves } = featuresOf('if(t < 0.25, x, 0) + abs(t - 0.5) * y');
  expect(borders.map(({ time, isJump }) => [Number(time.toFixed(12)), isJump])).toEqual([
    [0, false],
    [0.25, true],
    [0.5, false],
    [1, false],
  ]);
  expect([moves, featuresOf('sin(x - t)').moves]).toEqual([false, true]);
});

it.each<[Partial<ProblemDefinition>, string, RegExp]>([
  [
    { time: undefined, initial: undefined, goals: {} },
    'equation',
    /"dt" refers to time, but the problem is stationary/,
  ],
  [{ initial: undefined }, 'time', /initial value of "u" is missing/],
  [{ initial: { u: 0, w: 1 } }, 'initial.w', /Unknown field "w"/],
  [{ initial: { u: 'u' } }, 'initial.u', /must be known before solving/],
  [{ goals: { g: 'integral(u)' } }, 'goals.g', /varies in time, but must be one number/],
  [{ goals: { g: 't * atEnd(integral(u))' } }, 'goals.g', /varies in time/],
  [{ goals: { g: 'integral(atEnd(u))' } }, 'goals.g', /stands inside/],
  [{ goals: { g: 'atTime(integral(u), 2)' } }, 'goals.g', /The time 2/],
  [{ time: { start: 1, end: 1 } }, 'time.end', /must end clearly after/],
  [{ equation: 'integral(dt(dt(u)) * v) = 0' }, 'equation', /twice in time/],
  [{ equation: 'integral(dt(u * v)) = 0' }, 'equation', /test function has no derivative/],
  [{ boundaries: { wet: 'x < t' } }, 'boundaries.wet', /condition on the coordinates/],
])('refuses %j', (changes, path, message) => {
  expect(() => defineProblem(heat(changes))).toThrow(
    expect.objectContaining({
      message: expect.stringMatching(message),
      location: expect.objectContaining({ path: path.split('.') }),
    }),
  );
});
