import { interpolateViridis } from 'd3-scale-chromatic';
import { parseHTML } from 'linkedom';
import { crc32, inflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { figureSvg, type Chart, type Field } from '../src/index.js';
import { layOut } from '../src/layout.js';

/** Reads the picture with Node's own zlib. A colour is undefined where it is transparent. */
function pictureOf(field: Omit<Field, 'kind' | 'title'>) {
  const bytes = Buffer.from(/base64,([^"]*)/.exec(figureSvg({ kind: 'field', title: '', ...field }))![1], 'base64');
  const chunks: Record<string, Buffer> = {};
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const end = at + 8 + bytes.readUInt32BE(at);
    expect(bytes.readUInt32BE(end)).toBe(crc32(bytes.subarray(at + 4, end)));
    chunks[bytes.toString('latin1', at + 4, at + 8)] = bytes.subarray(at + 8, end);
  }
  const [width, height, rows] = [chunks.IHDR.readUInt32BE(0), chunks.IHDR.readUInt32BE(4), inflateSync(chunks.IDAT)];
  return (x: number, y: number) => {
    const index = rows[Math.floor((1 - y) * height) * (width + 1) + 1 + Math.floor(x * width)];
    return index === 0 ? undefined : `#${chunks.PLTE.toString('hex', 3 * index, 3 * index + 3)}`;
  };
}

describe('a field', () => {
  it('has the colour of its value at each place, far from the origin too', () => {
    const positions = [0, 0, 1, 0, 0, 1].map((coordinate) => 5e8 + coordinate);
    const colourAt = pictureOf({ surface: { dimension: 2, positions, triangles: [0, 1, 2] }, values: [0, 1, 2] });
    for (const band of [5, 15, 22]) {
      const share = (band + 0.5) / 31;
      expect(colourAt(0.1, share - 0.05)).toBe(interpolateViridis(share));
    }
    expect(colourAt(0.8, 0.8)).toBeUndefined();
  });

  it('shows the nearer of two sheets, in either order', () => {
    const positions = [0, 0.01].flatMap((z) => [0, 0, z, 1, 0, z, 0, 1, z]);
    for (const triangles of [
      [0, 1, 2, 3, 4, 5],
      [3, 4, 5, 0, 1, 2],
    ]) {
      const colour = pictureOf({ surface: { dimension: 3, positions, triangles }, values: [0, 0, 0, 1, 1, 1] })(
        0.35,
        0.55,
      )!;
      // The top of the scale is yellow, and its bottom violet.
      expect(parseInt(colour.slice(3, 5), 16)).toBeGreaterThan(150);
    }
  });

  it('refuses values that do not fit the points', () => {
    const surface = { dimension: 2, positions: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 2] } as const;
    expect(() => pictureOf({ surface, values: [1] })).toThrow('1 values for 3 points');
  });
});

describe('a chart', () => {
  const chartOf = (x: ArrayLike<number>, y: ArrayLike<number>, log = false, mark?: Chart['series'][0]['mark']) =>
    figureSvg({
      kind: 'chart',
      title: '',
      x: { label: '', log },
      y: { label: '', log },
      series: [{ name: '', x, y, mark }],
    });
  const lineOf = (svg: string) => parseHTML(svg).document.querySelector('svg svg path')!.getAttribute('d')!;

  it('puts values at their ticks, and leaves gaps for those without a logarithm', () => {
    const svg = chartOf([10, 100, 500, 1000], [1, 0.01, 0, 1e-6], true);
    const ticks = [...parseHTML(svg).document.querySelectorAll('text')];
    const tick = (text: string, axis: string) =>
      Number(ticks.find((node) => node.textContent === text)!.getAttribute(axis));
    const [first, second] = lineOf(svg)
      .slice(1)
      .split('M')
      .map((stretch) => stretch.split(' ').map(Number));
    expect([first[2], second[0]]).toEqual([tick('100', 'x'), tick('1000', 'x')]);
    expect(first[3]).toBeCloseTo(tick('0.01', 'y') - 4, 1);
  });

  it('stays small with many points, and keeps a spike of one', () => {
    const x = new Float64Array(200_000).map((_, k) => k);
    const svg = chartOf(
      x,
      x.map((k) => (k === 77_777 ? 1 : 0)),
      false,
      'both',
    );
    expect(svg.length).toBeLessThan(30_000);
    expect(
      new Set(
        lineOf(svg)
          .split(' ')
          .filter((_, k) => k % 2 === 1),
      ).size,
    ).toBe(2);
  });

  it.each([[[]], [[0]], [[7, 7]], [[NaN, Infinity]], [[1, 1 + 1e-15]], [[1e-300, 1e300]]])(
    'draws the values %j',
    (values) => {
      for (const log of [false, true]) expect(chartOf(values, values, log, 'both')).not.toMatch(/NaN|Infinity/);
    },
  );
});

it('lays a ring out as a circle, and keeps a lone node apart', () => {
  const ring = Array.from({ length: 12 }, (_, k) => ({ from: k, to: (k + 1) % 12 }));
  const [x, y] = layOut(12, ring);
  const diameters = ring.map(({ from }) => Math.hypot(x[from] - x[(from + 6) % 12], y[from] - y[(from + 6) % 12]));
  expect(Math.max(...diameters) / Math.min(...diameters)).toBeLessThan(1.02);
  const [u, v] = layOut(13, ring);
  expect(Math.min(...ring.map(({ from }) => Math.hypot(u[from] - u[12], v[from] - v[12])))).toBeGreaterThan(2);
});
