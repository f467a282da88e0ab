import { expect, it } from 'vitest';
import { MeshError, triangulate, type Geometry } from '../src/index.js';
import { circle, points, polygon, rectangle, UNIT_SQUARE } from './geometries.js';

const inner = circle(0.5, 0.5, 0.2);

it.each<[Partial<Geometry>, RegExp, (string | number)[]]>([
  [
    { shape: polygon(0, 0, 1, 1, 1, 0, 0, 1) },
    /crosses itself at \(0.5, 0.5\): the edge from \(0, 0\) to \(1, 1\) crosses the edge from \(1, 0\) to \(0, 1\)/,
    ['shape', 'polygon', 2],
  ],
  [{ shape: polygon(0, 0, 2, 0, 2, 1, 1, 1, 2, 1, 2, 2, 0, 2) }, /touches itself at \(2, 1\)/, ['shape', 'polygon', 3]],
  [{ shape: polygon(0, 0, 1, 1, 2, 2) }, /touches itself/, ['shape', 'polygon', 2]],
  [{ shape: polygon(0, 0, 1, 1, 0, 0) }, /no area/, ['shape', 'polygon']],
  [{ shape: rectangle(0, 1, 2, 1) }, /no area/, ['shape', 'rectangle']],
  [{ shape: rectangle(0, 0, 2e9, 1) }, /too slender to mesh: about 2.0e\+9 long and 1.0 wide/, ['shape']],
  [{ shape: polygon(0, 0, 1e7, 0, 1e7, 1e7, 1e7 - 1, 1e7, 1e7 - 1, 1, 0, 1) }, /too slender/, ['shape']],
  [{ shape: rectangle(0, 0, NaN, 1) }, /finite/, ['shape', 'rectangle', 1]],
  [{ shape: circle(1e12, 0, 1e-3) }, /cannot resolve/, ['shape']],
  [{ shape: { ellipse: 1 } as any }, /not a plane shape/, ['shape']],
  [{ holes: { a: circle(0.5, 0.5, -1) } }, /positive/, ['holes', 'a', 'circle', 'radius']],
  [{ holes: { a: circle(0.5, 0.5, 1e-12) } }, /too small/, ['holes', 'a', 'circle', 'radius']],
  [{ holes: { a: circle(2, 0.5, 1) } }, /hole 'a' lies wholly outside/, ['holes', 'a']],
  [{ holes: { a: rectangle(0, 0, 0.5, 1), b: rectangle(0.5, 0, 1, 1) } }, /leave nothing/, ['holes']],
  [{ holes: { a: inner }, regions: { b: inner } }, /region 'b' lies wholly outside/, ['regions', 'b']],
  [{ lines: { a: points(1, 1, 2, 2) } }, /line 'a' lies wholly outside/, ['lines', 'a']],
  [{ lines: { a: points(0.5, 0.5, 0.5, 0.5) } }, /no length/, ['lines', 'a']],
  [{ holes: { a: inner }, regions: { a: UNIT_SQUARE } }, /already names a hole/, ['regions', 'a']],
  [{ holes: { boundary: inner } }, /whole boundary/, ['holes', 'boundary']],
  [{ size: 0 }, /positive/, ['size']],
  [{ size: 1e-4 }, /would give about 5.0e\+8 cells/, ['size']],
  [{ divisions: [2000, 2000] }, /8000000 cells/, ['divisions']],
  [{ divisions: [2.5, 2] }, /whole numbers/, ['divisions']],
  [{ divisions: [2, 2], size: 1 }, /Both/, ['divisions']],
  [{ shape: inner, divisions: [2, 2] }, /Only a rectangle/, ['divisions']],
  [{ divisions: [4, 4], holes: { a: inner } }, /it is a circle/, ['holes', 'a']],
  [{ divisions: [4, 4], regions: { a: rectangle(0, 0, 0.3, 1) } }, /\(0.3, 0\) is not a grid point/, ['regions', 'a']],
  [{ divisions: [4, 4], lines: { a: points(0, 0, 1, 0.5) } }, /slanted/, ['lines', 'a']],
  [{ divisions: [4, 4], holes: { a: rectangle(1, 0, 2, 1) } }, /wholly outside/, ['holes', 'a']],
])('refuses %j', (geometry, message, path) => {
  const attempt = () => triangulate({ shape: UNIT_SQUARE, ...geometry });
  expect(attempt).toThrow(MeshError);
  expect(attempt).toThrow(message);
  expect(attempt).toThrow(expect.objectContaining({ path, suggestion: expect.stringMatching(/\w/) }));
});

it('fills a slender wedge with needles, also when a hole takes its tip', () => {
  const shape = polygon(0, 0, 1e7, 0, 1e7, 1);
  for (const holes of [{}, { tip: rectangle(-1, -1, 1e6, 1) }])
    expect(triangulate({ shape, holes }).cellCount).toBeLessThan(1e5);
});
