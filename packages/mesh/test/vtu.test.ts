import { expect, it } from 'vitest';
import { entities, gridMesh, referenceCell, triangulate, writeVtu, type Mesh } from '../src/index.js';
import { cellsOf, map } from './checks.js';
import { circle } from './geometries.js';

function arrays(text: string): Record<string, number[]> {
  const matches = text.matchAll(/<DataArray type="(\w+)" Name="([^"]*)"[^>]*>([^<]*)</g);
  return Object.fromEntries(
    Array.from(matches, ([, type, name, data]) => {
      const { buffer } = Uint8Array.from(Buffer.from(data, 'base64'));
      expect(new Uint32Array(buffer, 0, 1)[0]).toBe(buffer.byteLength - 4);
      const View = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array }[type]!;
      return [name, Array.from(new View(buffer.slice(4)))];
    }),
  );
}

const position = (mesh: Mesh) => ({
  components: mesh.dimension,
  sample: (cell: number, reference: Float64Array, out: Float64Array) => out.set(map(mesh, cell, reference).positions),
});

it('orders the points of a Lagrange triangle as VTK does', () => {
  const mesh = gridMesh('triangle', [0, 0], [4, 4], [1, 1]);
  const { Points, connectivity, offsets, types } = arrays(writeVtu(mesh, { degree: 4 }));
  const lattice = connectivity.slice(0, 15).map((point) => `${Points[3 * point]}${Points[3 * point + 1]}`);
  expect(lattice.join(' ')).toBe('00 40 44 10 20 30 41 42 43 33 22 11 21 31 32');
  expect([offsets, types]).toEqual([
    [15, 30],
    [69, 69],
  ]);
});

it('shows curves, shares the points of continuous fields and pads vectors', () => {
  const mesh = triangulate({ shape: circle(0, 0, 1) });
  const { Points, x } = arrays(writeVtu(mesh, { pointData: { x: position(mesh) } }));
  expect(x).toEqual(Points);
  expect(Points.length / 3).toBe(mesh.vertexCount + 2 * entities(mesh, 1).count + mesh.cellCount);
  const onCircle = Points.filter((_, i) => i % 3 === 0 && Math.abs(Math.hypot(Points[i], Points[i + 1]) - 1) < 1e-14);
  expect(onCircle).toHaveLength(3 * mesh.sides.get('boundary')!.length);
});

it('keeps jumps sharp and escapes names', () => {
  const mesh = gridMesh('triangle', [0, 0], [1, 1], [2, 2]);
  const pointData = {
    'a<b & "c"': { components: 1, sample: (cell: number, _: unknown, out: Float64Array) => out.fill(cell) },
  };
  const data = arrays(writeVtu(mesh, { degree: 2, pointData }));
  const values = data.connectivity.map((point) => data['a&#60;b &#38; &#34;c&#34;'][point]);
  expect(values).toEqual(cellsOf(mesh).flatMap((cell) => new Array(6).fill(cell)));
  expect(() => writeVtu(mesh, { cellData: { short: [1] } })).toThrow(/1 entries for 8 cells/);
});

it.each(['interval', 'quadrilateral', 'tetrahedron', 'hexahedron'] as const)('subdivides %s cells', (shape) => {
  const { dimension, vertexCount } = referenceCell(shape);
  const all = (value: number) => new Array(dimension).fill(value);
  const mesh = gridMesh(shape, all(0), all(6), all(2));
  const { Points, connectivity, cell } = arrays(writeVtu(mesh, { degree: 3, cellData: { cell: cellsOf(mesh) } }));
  expect(cell).toEqual(cellsOf(mesh).flatMap((parent) => new Array(3 ** dimension).fill(parent)));
  expect(connectivity).toHaveLength(cell.length * vertexCount);
  const places = connectivity.map((point) =>
    Points.slice(3 * point, 3 * point + 3)
      .map((x) => x.toFixed(9))
      .join(),
  );
  expect(new Set(places).size).toBe(7 ** dimension);
});
