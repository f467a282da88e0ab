import { gridMesh, type Mesh } from '@x/mesh';
import type { Chart, Field } from '@x/report';
import { describe, expect, it } from 'vitest';
import { solve, type Problem } from '../src/index.js';
import { fitSections } from '../src/report/fit.js';
import { drawFields, reportOf, snapshotOf, type Snapshot } from '../src/report/index.js';
import { networkSections } from '../src/report/network.js';
import { boundaryView, viewOf } from '../src/report/views.js';

async function snapshotsOf(problem: Problem) {
  const all: Snapshot[] = [];
  await solve(problem, { onCycle: (progress) => all.push(structuredClone(snapshotOf(progress))) });
  return { first: all[0], last: all.at(-1)! };
}

function titlesOf(snapshot: Snapshot) {
  const html = reportOf(snapshot);
  expect(html.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|undefined|Infinity/);
  return [...new Set(html.match(/(?<=<h[23]>)[^<]*/g))];
}

const ROD: Problem = {
  mesh: { shape: { interval: [0, 1] } },
  fields: { u: { test: 'v' } },
  equation: 'integral(dot(grad(u), grad(v))) = integral(v)',
  dirichlet: { boundary: { u: 0 } },
  goals: { total: 'integral(u)' },
  tolerance: 1e-3,
};
const DISC: Problem = { ...ROD, mesh: { shape: { circle: { center: [0, 0], radius: 1 } } } };

function areaOf({ dimension, positions, triangles }: Field['surface']) {
  let area = 0;
  for (let k = 0; k < triangles.length; k += 3) {
    const [a, b] = [1, 2].map((corner) =>
      [0, 1, 2].map((axis) =>
        axis < dimension
          ? positions[dimension * triangles[k + corner] + axis] - positions[dimension * triangles[k] + axis]
          : 0,
      ),
    );
    area += Math.hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]) / 2;
  }
  return area;
}

describe('pictures of fields', () => {
  it('follow a rod between its vertices', async () => {
    const { mesh, solution } = (await snapshotsOf(ROD)).last.fields!;
    const [{ x, y }] = (viewOf(mesh).field(solution[0], { title: '' }) as Chart).series;
    expect(x.length).toBeGreaterThan(100);
    for (let k = 0; k < x.length; k++) expect(y[k]).toBeCloseTo((x[k] * (1 - x[k])) / 2, 10);
  });

  it('follow the curved edge of a disc', async () => {
    const { last } = await snapshotsOf(DISC);
    const { mesh, solution } = last.fields!;
    const { surface, values } = viewOf(mesh).field(solution[0], { title: '' }) as Field;
    expect(areaOf(surface)).toBeCloseTo(Math.PI, 2);
    const misses = Array.from(
      values,
      (u, k) => u - (1 - surface.positions[2 * k] ** 2 - surface.positions[2 * k + 1] ** 2) / 4,
    );
    expect(misses.filter((miss) => !(Math.abs(miss) < 2e-3))).toEqual([]);
    expect(titlesOf(last)).toEqual(
      expect.arrayContaining(['Convergence', 'Where the error comes from', 'Mesh', 'u', 'Adjoint u for total']),
    );
    expect(drawFields(last.fields!)).toMatch(/^<svg .*data:image\/png/);
    expect(() => drawFields(last.fields!, 'w')).toThrow('no field "w", only u');
  });

  const heightOn = ({ cells, vertices }: Mesh) => ({
    name: 'z',
    components: 1,
    degree: 1,
    values: Float64Array.from(cells, (vertex) => vertices[3 * vertex + 2]),
  });
  it.each(['tetrahedron', 'hexahedron'] as const)(
    'cover the cuts and the boundary of a box of the cell %s',
    (shape) => {
      const mesh = gridMesh(shape, [0, 0, 0], [1, 2, 3], [2, 2, 2]);
      for (const [view, area] of [
        [viewOf(mesh, heightOn(mesh)), 11],
        [boundaryView(mesh), 22],
      ] as const) {
        const { surface, values } = view.field(heightOn(mesh), { title: '' }) as Field;
        expect(areaOf(surface)).toBeCloseTo(area, 8);
        expect(Array.from(values).filter((z, k) => !(Math.abs(z - surface.positions[3 * k + 2]) < 1e-12))).toEqual([]);
      }
    },
  );
});

describe('a report', () => {
  it('does not pass off an early cycle or an unchecked solve as converged', async () => {
    const { first, last } = await snapshotsOf({
      ...ROD,
      equation: 'integral(dot(grad(u), grad(v))) = integral(sin(40 * x) * v)',
      tolerance: 1e-12,
    });
    expect(reportOf(first)).toContain('class="doubt">Limit: the run was interrupted');
    expect(reportOf({ result: last.result })).toContain('class="good">Converged');
    const unchecked = (await snapshotsOf({ ...DISC, method: { estimator: 'none', galerkin: 'discontinuous' } })).last;
    expect(reportOf(unchecked)).toContain('class="doubt">Unchecked');
    expect(titlesOf(unchecked)).toEqual(['Mesh and solution', 'Mesh', 'u', 'Degree of the elements']);
  });

  it('has a frame for each time', async () => {
    const { last } = await snapshotsOf({
      ...ROD,
      time: { end: 0.1 },
      initial: { u: 'sin(pi * x)' },
      equation: 'integral(dt(u) * v + dot(grad(u), grad(v))) = 0',
      goals: { total: 'atEnd(integral(u))' },
    });
    expect(titlesOf(last)).toContain('Adjoint u for total');
    const labels = reportOf(last).match(/(?<=data-label=")[^"]*/g)!;
    expect([labels.length, labels[0], labels.at(-1)]).toEqual([last.frames!.length, 't = 0', 't = 0.1']);
  });

  it.each(['shared', 'per-sample'])(
    'has the fields at the centre of random parameters, with a %s mesh',
    async (mesh) => {
      const { first, last } = await snapshotsOf({
        ...ROD,
        parameters: { k: { uniform: [1, 3] } },
        equation: 'integral(k * dot(grad(u), grad(v))) = integral(v)',
        goals: { total: 'integral(u)' },
        method: { mesh },
      });
      // u = x (1 - x) / 2k.
      expect(Math.max(...last.fields!.solution[0].values)).toBeCloseTo(1 / 16, 9);
      expect(first.fields).toBeUndefined();
      expect(reportOf(last)).toMatch(/at their centres.*Adjoint u for total/);
    },
  );

  it('has the density of a normal goal, and none of a constant', async () => {
    const { last } = await snapshotsOf({
      parameters: { a: { normal: { mean: 0, sd: 1 } } },
      goals: { fixed: '2', line: '3 + 2 * a' },
      tolerance: 1e-3,
    });
    const { values, densities } = last.densities!.line;
    values.forEach((x, k) =>
      expect(densities[k]).toBeCloseTo(Math.exp(-((x - 3) ** 2) / 8) / Math.sqrt(8 * Math.PI), 2),
    );
    expect(titlesOf(last).filter((title) => title.includes(' of '))).toEqual([
      'Density of line',
      'Sobol indices of line',
    ]);
  });

  it('draws the confidence ellipse of a straight-line fit', async () => {
    const places = [0.25, 0.5, 0.75];
    const { last } = await snapshotsOf({
      ...ROD,
      parameters: { a: { guess: 0 }, b: { guess: 0 } },
      equation: 'integral(dot(grad(u), grad(v))) = 0',
      dirichlet: { boundary: { u: 'a + b * x' } },
      measurements: places.map((x) => ({ of: `at(u, [${x}])`, value: 1 + 2 * x, sigma: 0.1 })),
    });
    const [{ x, y }] = ([...fitSections(last.result)[0].figures!][2] as Chart).series;
    // On it, the normal equations of linear regression give a chi-square of 1.96².
    for (let k = 0; k < x.length; k++)
      expect(places.reduce((sum, at) => sum + ((x[k] - 1 + (y[k] - 2) * at) / 0.1) ** 2, 0)).toBeCloseTo(1.96 ** 2, 2);
    expect(titlesOf(last)).toContain('Measured and fitted');
  });

  it('shows the pressures of a network in bar and hours', async () => {
    const { last } = await snapshotsOf({
      network: {
        connections: {
          pipe: { type: 'pipe', from: 'a', to: 'b', length: '10 km', diameter: '500 mm', roughness: '0.1 mm' },
        },
      },
      time: { end: '4 h' },
      pressures: { a: { '0 h': '60 bar', '4 h': '50 bar' } },
      outflows: { b: '10 m3/s' },
      goals: { inlet: 'atEnd(pressure(a))' },
      tolerance: 0.01,
    });
    const [{ x, y }] = ([...networkSections(last)[0].figures!][0] as Chart).series;
    expect(x[x.length - 1]).toBe(4);
    for (let k = 0; k < x.length; k++) expect(y[k]).toBeCloseTo(60 - 2.5 * x[k], 2);
    expect(titlesOf(last)).toEqual(expect.arrayContaining(['Pressure in bar', 'Pressure at a']));
  });
});
