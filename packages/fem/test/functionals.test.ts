import { gridMesh, triangulate } from '@x/mesh';
import { expect, it } from 'vitest';
import { defineProblem } from '../src/index.js';
import { DISC, goalsOf, POISSON, SQUARE } from './support.js';

const close = (values: Record<string, number>, digits = 11) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, digits)]));

it('evaluates every functional exactly on a solution that lies in the space', () => {
  const goals = goalsOf(
    {
      boundaries: { right: 'x == 1', top: 'y == 1', others: 'x * y == 0' },
      fields: { u: { test: 'v', degree: 2 } },
      define: { exact: 'x^2 + 3 * x * y' },
      equation: 'integral(dot(grad(u), grad(v))) = integral(-2 * v) + integral(3 * x * v, top)',
      dirichlet: { right: { u: 'exact' }, others: { u: 'exact' } },
      goals: {
        total: 'integral(u)',
        part: 'mean(u, half)',
        edge: 'integral(u, top)',
        across: 'integral(dot(grad(u), n), rising)',
        back: 'integral(dot(grad(u), n), falling)',
        corner: 'at(u, [1, 1])',
        curvature: 'at(grad(grad(u)), [0.3, 0.4])[0][1]',
        // Its ends touch a Neumann part and another Dirichlet part.
        flux: 'reaction(u, right)',
        nested: 'integral((u - mean(u))^2) - integral(u^2) + integral(u)^2',
      },
    },
    {
      ...SQUARE,
      regions: {
        half: {
          rectangle: [
            [0, 0],
            [0.5, 1],
          ],
        },
      },
      lines: {
        rising: [
          [0.25, 0],
          [0.25, 1],
        ],
        falling: [
          [0.75, 1],
          [0.75, 0],
        ],
      },
    },
  );
  expect(goals).toEqual(
    close(
      {
        total: 13 / 12,
        part: 11 / 24,
        edge: 11 / 6,
        across: 2,
        back: -3,
        corner: 4,
        curvature: 3,
        flux: 3.5,
        nested: 0,
      },
      10,
    ),
  );
});

it('integrates over true circles', () => {
  const goals = { area: 'integral(1)', rim: 'integral(1, boundary)', outward: 'integral(dot([x, y], n), boundary)' };
  expect(goalsOf({ ...POISSON, goals }, DISC)).toEqual(
    close({ area: Math.PI, rim: 2 * Math.PI, outward: 2 * Math.PI }),
  );
});

it('balances point and line loads with the reaction', () => {
  const equation = 'integral(dot(grad(u), grad(v))) = 2 * at(v, [0.3, 0.1]) + integral(3 * v, wire)';
  const geometry = {
    ...DISC,
    lines: {
      wire: [
        [0, 0],
        [0.3, 0.4],
      ] as [number, number][],
    },
  };
  expect(goalsOf({ ...POISSON, equation, goals: { sum: 'reaction(u, boundary)' } }, geometry)).toEqual(
    close({ sum: -3.5 }),
  );
});

it('prescribes single components', () => {
  const goals = goalsOf({
    boundaries: { left: 'x == 0', bottom: 'y == 0', right: 'x == 1' },
    fields: { u: { test: 'v', components: 2, degree: 1 } },
    equation: 'integral(2 * inner(sym(grad(u)), grad(v)) + 2 * div(u) * div(v)) = integral(3 * v[0], right)',
    dirichlet: { left: { u: [0, null] }, bottom: { u: [null, 0] } },
    goals: { stretch: 'at(u, [1, 1])[0]', shrink: 'at(u[1], [1, 1])', force: 'reaction(u, left)[0]' },
  });
  expect(goals).toEqual(close({ stretch: 1, shrink: -0.5, force: -3 }));
});

it('lets an inner place override an outer one, and else the first region', () => {
  const goals = goalsOf(
    {
      ...POISSON,
      boundaries: { top: 'y == 1' },
      define: { k: { a: 1, b: 10, inner: 101, else: 100 } },
      dirichlet: { top: { u: 5 }, boundary: { u: 0 } },
      goals: { k: 'integral(k)', top: 'mean(u, top)' },
    },
    {
      ...SQUARE,
      regions: {
        inner: {
          rectangle: [
            [0.1, 0.1],
            [0.2, 0.2],
          ],
        },
        a: {
          rectangle: [
            [0, 0],
            [0.5, 1],
          ],
        },
        b: {
          rectangle: [
            [0, 0],
            [1, 0.5],
          ],
        },
      },
    },
  );
  expect(goals).toEqual(close({ k: 29, top: 5 }));
});

it.each([
  ['y == 0 or y == 1', 2],
  ['x <= 0', 1],
  ['x > 0', 3],
  ['abs(y - 0.5) == 0.5', 2],
  ['x == 0.1 * 3 / 0.3', 1],
  ['y == 0 and x < 0.37', 0.37],
  ['x^2 + y^3 < 0.25', 0.5 + 0.25 ** (1 / 3)],
  ['n[0] > 0.5', 1],
  ['y == 0 and x < 0.500003', 0.500003],
  ['y == 1 and abs(sin(x) - 0.6) < 1e-4', Math.asin(0.6001) - Math.asin(0.5999)],
])('names the part where %s, on a mesh of two cells', (part, length) => {
  const mesh = gridMesh('triangle', [0, 0], [1, 1], [1, 1]);
  expect(goalsOf({ ...POISSON, boundaries: { part }, goals: { length: 'integral(1, part)' } }, mesh)).toEqual(
    close({ length }),
  );
});

it('takes the limit of Dirichlet data at a removable singularity', () => {
  const dirichlet = { boundary: { u: 'sin(x) / x' } };
  expect(goalsOf({ ...POISSON, dirichlet, goals: { corner: 'at(u, [0, 0])' } }).corner).toBeCloseTo(1, 8);
});

it('finds a circle that the mesh has as a polygon, also where a part ends inside a side', () => {
  const corner = (k: number): [number, number] => [Math.cos((k * Math.PI) / 4), Math.sin((k * Math.PI) / 4)];
  const octagon = triangulate({ shape: { polygon: [0, 1, 2, 3, 4, 5, 6, 7].map(corner) }, size: 10 });
  const boundaries = { cap: 'x^2 + y^2 == 1 and x > 0.3', plain: 'x > 0.3', rim: 'x^2 + y^2 == 1' };
  const goals = { same: 'integral(1, cap) - integral(1, plain)', rim: 'integral(1, rim)' };
  expect(goalsOf({ ...POISSON, boundaries, goals }, octagon)).toEqual(
    close({ same: 0, rim: 16 * Math.sin(Math.PI / 8) }),
  );
});

it('pairs each side of an interface with its own coefficient', () => {
  const goals = goalsOf(
    {
      boundaries: { left: 'x == 0', right: 'x == 1' },
      fields: POISSON.fields,
      define: { k: 'if(x < 0.3, 10, 1)', flux: 'k * grad(u)[0]' },
      equation: 'integral(k * dot(grad(u), grad(v))) = 0',
      dirichlet: { left: { u: 0 }, right: { u: 0.73 } },
      goals: { through: 'integral(flux, cut)', point: 'at(flux, [0.3, 0.5])', slope: 'at(grad(u)[0], [0.3, 1])' },
    },
    {
      ...SQUARE,
      lines: {
        cut: [
          [0.3, 0],
          [0.3, 1],
        ],
      },
    },
  );
  expect(goals).toEqual(close({ through: 1, point: 1, slope: 0.55 }, 9));
});

it('takes Dirichlet data and values at named points, and refuses an empty name', () => {
  const grid = gridMesh('triangle', [0, 0], [1, 1], [2, 2]);
  const mesh = {
    ...grid,
    points: new Map([
      ['pin', Int32Array.of(0)],
      ['far', Int32Array.of(8)],
      ['lost', Int32Array.of()],
    ]),
  };
  const pinned = { ...POISSON, equation: 'integral(dot(grad(u), grad(v))) = 0', goals: { far: 'at(u + x, far)' } };
  expect(goalsOf({ ...pinned, dirichlet: { pin: { u: 7 } } }, mesh)).toEqual(close({ far: 8 }));
  expect(() => goalsOf({ ...pinned, dirichlet: { lost: { u: 7 } } }, mesh)).toThrow(/matches nothing/);
});

it('gives the pressure of a mixed Darcy problem one degree less', () => {
  const { fields } = defineProblem({
    fields: { w: { test: 'r', components: 2 }, p: { test: 'q' } },
    equation: 'integral(dot(w, r) - p * div(r) + q * div(w)) = integral(q)',
  });
  expect(fields.map(({ degree }) => degree)).toEqual([3, 2]);
});
