import { triangulate } from '@x/mesh';
import { describe, expect, it } from 'vitest';
import { defineProblem } from '../src/index.js';
import { meshGuides, resolveData } from '../src/internal.js';
import { DISC, goalsOf, POISSON, SQUARE } from './support.js';

const weighted = (weight: string) => ({ ...POISSON, goals: { mass: `integral(${weight})` } });

describe('a mesh that follows the guides integrates exactly', () => {
  it.each([
    ['if(x + 2 * y < 0.7, 1, 0)', 0.1225],
    ['if(norm([x, y] - [0.4, 0.5]) / 0.2 < 1, 1, 0)', 0.04 * Math.PI],
    ['if(max(abs(x - 0.5), abs(y - 0.4)) <= 0.13, 1, 0)', 0.0676],
    ['if((x - 0.3) * (y - 0.6) > 0, 1, 0)', 0.46],
    ['if(x^2 < 0.1, 1, 0)', Math.sqrt(0.1)],
    ['if(atan2(y, x) < 0.5, 1, 0)', Math.tan(0.5) / 2],
    ['floor(3.5 * x)', 9 / 7],
    ['abs(x - 0.3) + min(x, y)', 0.29 + 1 / 3],
  ])('%s', (weight, exact) => {
    const guides = meshGuides(defineProblem(weighted(weight)), [
      [0, 0],
      [1, 1],
    ]);
    expect(goalsOf(weighted(weight), { ...SQUARE, guides }).mass).toBeCloseTo(exact, 11);
  });
});

describe('narrow features', () => {
  const start = triangulate(SQUARE);

  it.each([
    ['exp(-1e10 * ((x - 0.3)^2 + (y - 0.6)^2))', Math.PI * 1e-10],
    ['exp(-1e8 * (x - 0.3)^2) * exp(-1e8 * (y - 0.6)^2)', Math.PI * 1e-8],
    ['exp(-1e8 * ((x - 0.3)^2 + (y - mean(y))^2) + 1e-9 * u)', Math.PI * 1e-8],
    ['max(0, 1 - 1e4 * norm([x - 0.3, y - 0.6]))', (Math.PI / 3) * 1e-8],
    ['if(4 * (x - 0.3)^2 + (y - 0.6)^2 < 1e-8, 1, 0)', (Math.PI / 2) * 1e-8],
  ])('are found in %s', (weight, exact) => {
    const { mesh, unresolved } = resolveData(defineProblem(weighted(weight)), start);
    expect(unresolved).toBeUndefined();
    expect(mesh.cellCount).toBeLessThan(1500);
    expect(Math.abs(Math.log(goalsOf(weighted(weight), mesh).mass / exact))).toBeLessThan(Math.log(5));
  });

  it.each(['sin(5 * x) * exp(y)', '1 / norm([x - 0.5, y - 0.5])', 'if(x > 0, 1, 0)'])(
    'are not seen in %s',
    (weight) => {
      expect(resolveData(defineProblem(weighted(weight)), start).mesh).toBe(start);
    },
  );

  it('are reported where they cannot be resolved', () => {
    const ridge = weighted('exp(-1e13 * (x - 0.3 * y - 0.4)^2)');
    expect(resolveData(defineProblem(ridge), start).unresolved).toMatch(/too narrow/);
  });
});

describe('Dirichlet data', () => {
  const disc = triangulate(DISC);
  const meshFor = (u: string) => resolveData(defineProblem({ ...POISSON, dirichlet: { boundary: { u } } }), disc).mesh;

  it('that swing fast get shorter edges', () => {
    expect(meshFor('sin(200 * atan2(y, x))').sides.get('boundary')!.length).toBeGreaterThan(64);
  });

  it.each(['sin(pi * (x^2 + y^2))', 'cos(pi * norm([x, y]) / 2)', 'exp(x^2 + y^2)'])(
    '%s, constant up to rounding, do not',
    (u) => {
      expect(meshFor(u)).toBe(disc);
    },
  );
});
