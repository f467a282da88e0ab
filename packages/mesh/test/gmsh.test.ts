import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MeshError, readGmsh, refine } from '../src/index.js';
import { area, checkMesh, displacement, euler, length, vertex } from './checks.js';
import { file, fixture, read } from './gmsh-files.js';

const SQUARE = ['0 0 0', '1 0 0', '1 1 0', '0 1 0'];
const HALVES = ['2 0 10 20 30', '2 0 10 40 30'];

// The hole has twelve edges. Of order 2 each is a parabola, which adds 2/3 of chord times sag (Archimedes).
const POLYGON = 6 * 0.04 * Math.sin(Math.PI / 6);
const PARABOLAS = POLYGON + 12 * (2 / 3) * 0.4 * Math.sin(Math.PI / 12) * 0.2 * (1 - Math.cos(Math.PI / 12));

describe.each([
  ['plate-22', POLYGON, 12],
  ['plate-41-parametric', POLYGON, 12],
  ['plate-22-binary-order2', PARABOLAS, 12],
  ['plate-41-partitioned-order3', 0.04 * Math.PI, 5],
  ['plate-41-binary-order5', 0.04 * Math.PI, 8],
])('%s', (name, holeArea, digits) => {
  const bytes = fixture(name);

  it('has its cells, curves and groups, also after refinement', () => {
    const coarse = readGmsh(bytes);
    const fine = refine(coarse, new Uint8Array(coarse.cellCount).fill(3)).mesh;
    expect(area(fine)).toBeCloseTo(area(coarse), 13);
    for (const mesh of [coarse, fine]) {
      checkMesh(mesh);
      expect(euler(mesh)).toBe(0);
      expect(area(mesh, mesh.regions.get('plate'))).toBeCloseTo(2 - holeArea, digits);
      expect(area(mesh, mesh.regions.get('7'))).toBeCloseTo(1, 12);
      expect(length(mesh, '7')).toBeCloseTo(2, 12);
      expect(length(mesh, 'boundary') - length(mesh, 'round hole')).toBeCloseTo(6, 12);
      expect(length(mesh, 'file_boundary')).toBeCloseTo(1, 12);
      expect([displacement(mesh, 'up')[1], displacement(mesh, 'down')[1]]).toEqual([1, -1]);
      expect(vertex(mesh, mesh.points.get('corner')![0])).toEqual([2, 1]);
      expect(mesh.points.get('centre')).toHaveLength(0);
    }
  });

  it('is refused when cut short', () => {
    const property = fc.property(fc.noBias(fc.nat(bytes.length - 2)), (end) => {
      const place = { name: 'MeshError', line: expect.any(Number), column: expect.any(Number) };
      expect(() => readGmsh(bytes.subarray(0, end))).toThrow(expect.objectContaining(place));
    });
    fc.assert(property, { seed: 2, numRuns: 150 });
  });

  it('gives a sound mesh or a MeshError when corrupted', () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...new TextEncoder().encode('0123456789-. \n$e')));
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), byte), { minLength: 1, maxLength: 3 });
    const property = fc.property(edits, (changes) => {
      const corrupt = bytes.slice();
      for (const [at, value] of changes) corrupt[at] = value;
      try {
        checkMesh(readGmsh(corrupt));
      } catch (error) {
        if (!(error instanceof MeshError)) throw error;
        expect(error.line).toBeGreaterThan(0);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 250 });
  });
});

it.each([
  [true, 4],
  [false, 4],
  [false, 8],
])('reads binary 4.1 with little-endian %s and a size_t of %i bytes', (littleEndian, sizeBytes) => {
  const numbers = (width: number, write: (buffer: Buffer, value: number) => void) => (values: number[]) =>
    values.map((value) => {
      const buffer = Buffer.alloc(width);
      write(buffer, value);
      return littleEndian ? buffer.reverse() : buffer;
    });
  const ints = numbers(4, (buffer, value) => buffer.writeInt32BE(value));
  const sizes = numbers(sizeBytes, (buffer, value) => buffer.writeUInt32BE(value, sizeBytes - 4));
  const reals = numbers(8, (buffer, value) => buffer.writeDoubleBE(value));
  const parts = [
    [`$MeshFormat\n4.1 1 ${sizeBytes}\n`, ints([1]), '\n$EndMeshFormat\n$Nodes\n'],
    [sizes([1, 3, 5, 900]), ints([2, 1, 0]), sizes([3, 900, 5, 70]), reals([0, 0, 0, 3, 0, 0, 0, 4, 0])],
    ['\n$EndNodes\n$Elements\n', sizes([1, 1, 1, 1]), ints([2, 1, 2]), sizes([1, 1, 5, 900, 70]), '\n$EndElements\n'],
  ];
  const bytes = Buffer.concat(parts.flat(2).map((part) => Buffer.from(part)));
  expect(area(readGmsh(bytes))).toBe(6);
  expect(() => readGmsh(bytes.subarray(0, 80))).toThrow(/ends inside the section \$Nodes \(at byte 80\)/);
});

it('takes a byte-order mark, CRLF, extra sections, unused nodes and a constant z', () => {
  const nodes = [...SQUARE.map((node) => node.replace(/0$/, '2.5')), '7 7 7'];
  const text = file(nodes, ['2 1 -3 10 20 30', HALVES[1]], ['2 -3 "größe"']) + '$Notes\n$Nodes 1\n$EndNotes\n';
  const mesh = read('\ufeff' + text.replaceAll('\n', '\r\n'));
  checkMesh(mesh);
  expect(mesh.vertexCount).toBe(4);
  expect(area(mesh, mesh.regions.get('größe'))).toBe(0.5);
});

it('keeps a group called boundary that is the whole boundary', () => {
  const lines = ['10 20', '30 20', '30 40', '40 10'].map((ends) => `1 1 1 ${ends}`);
  expect([...read(file(SQUARE, [...lines, ...HALVES], ['1 1 "boundary"'])).sides.keys()]).toEqual(['boundary']);
});

it('keeps a crack within one piece', () => {
  const nodes = [...SQUARE, '0.5 0.5 0', '0 0 0'];
  const mesh = read(file(nodes, ['2 0 10 20 50', '2 0 20 30 50', '2 0 30 40 50', '2 0 40 60 50']));
  expect(length(mesh, 'boundary')).toBeCloseTo(4 + Math.SQRT2, 13);
});

it.each<[string, RegExp, number, number?]>([
  ['', /empty/, 1],
  ['Point(1) = {0, 0, 0};', /not a Gmsh mesh/, 1],
  ['$MeshFormat\n4 0 8\n$EndMeshFormat\n', /Version 4 /, 2],
  [file(SQUARE.with(1, '1 0,5 0'), HALVES), /Expected a coordinate in \$Nodes but found '0,5'/, 7, 6],
  [file(SQUARE.with(1, '1 nan 0'), HALVES), /found NaN/, 7, 6],
  [file(SQUARE, HALVES).replace('\n4\n', '\n3\n'), /Expected \$EndNodes/, 9],
  [file(SQUARE, HALVES).replace('\n20 ', '\n10 '), /defined twice/, 7, 4],
  [file(SQUARE.with(2, '1 1 0.1'), HALVES), /not in a plane/, 8, 4],
  [file(SQUARE, ['1 1 1 10 40']), /no triangles/, 9, 4],
  [file(SQUARE, [HALVES[0], '2 0 10 30 99']), /node 99/, 14],
  [file(SQUARE, [HALVES[0], '2 0 10 30 30']), /no area/, 14],
  [file(SQUARE, [HALVES[0], '2 0 10 20 40']), /overlap/, 14],
  [file([...SQUARE, '.6 .1 0', '.9 .1 0', '.9 .4 0'], [...HALVES, '2 0 50 60 70']), /overlap/, 18],
  [file([...SQUARE, '1 0 0', '2 0 0', '1 1 0'], [...HALVES, '2 0 50 60 70']), /abut/, 16],
  [file([...SQUARE, '.5 .6 0', '1 .5 0', '.5 .5 0'], ['9 0 10 20 30 50 60 70']), /folds over/, 16],
  [file(SQUARE, [...HALVES, '1 1 5 20 40']), /curve '5' .* no edge/, 15],
  [file(SQUARE, [...HALVES, '4 0 10 20 30 40']), /no volume/, 15],
  [file(SQUARE, ['999 0 10']), /type 999/, 13, 3],
])('explains fault %#', (text, message, line, column = 1) => {
  expect(() => read(text)).toThrow(message);
  expect(() => read(text)).toThrow(expect.objectContaining({ line, column, suggestion: expect.stringMatching(/\w/) }));
});
