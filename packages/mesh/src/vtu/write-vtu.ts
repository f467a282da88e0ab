import { MeshError } from '../error.js';
import type { Mesh } from '../mesh.js';
import { cellPattern } from './cell-pattern.js';
import { samplePoints, type PointField } from './sample-points.js';

/** What a VTU file holds besides the mesh. */
export interface VtuData {
  /** The polynomial degree that the output should show exactly. The default is 1; curved meshes get at least 3, or 2 in 3D. */
  degree?: number;
  pointData?: Record<string, PointField>;
  /** One number per cell, or the same count of numbers for each. */
  cellData?: Record<string, ArrayLike<number>>;
}

type Numbers = Float64Array | Int32Array | Uint8Array;

/** Just under the longest string that V8 allows. */
const MAX_LENGTH = 5.3e8;
const LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** The text of a VTK unstructured-grid file, for ParaView and its kin. The arrays are in double precision and base64. */
export function writeVtu(mesh: Mesh, { degree = 1, pointData = {}, cellData = {} }: VtuData = {}): string {
  if (!Number.isInteger(degree) || degree < 0) throw new RangeError(`The degree ${degree} is not a whole number`);
  const order = Math.max(degree, mesh.curves ? 3 : mesh.bulges ? 2 : 1);
  const { vtkType, reference, pieces } = cellPattern(mesh.shape, order);
  const points = samplePoints(mesh, reference, order, Object.values(pointData));
  const pieceCount = pieces.length * mesh.cellCount;
  const pattern = pieces.flat();
  const connectivity = new Int32Array(pattern.length * mesh.cellCount);
  for (let cell = 0, at = 0; cell < mesh.cellCount; cell++) {
    for (const local of pattern) connectivity[at++] = points.ofCell[(cell * reference.length) / mesh.dimension + local];
  }

  let length = 0;
  const array = (name: string, components: number, numbers: Numbers): string => {
    length += (4 * numbers.byteLength) / 3;
    if (length > MAX_LENGTH) {
      const message = `The VTU file of ${mesh.cellCount} cells of degree ${order} would be over 500 MB`;
      throw new MeshError(message, 'Write fewer fields, or a lower degree.');
    }
    const type = numbers instanceof Float64Array ? 'Float64' : numbers instanceof Int32Array ? 'Int32' : 'UInt8';
    const attributes = `type="${type}" Name="${escapeXml(name)}" NumberOfComponents="${components}" format="binary"`;
    return `<DataArray ${attributes}>${encode(numbers)}</DataArray>`;
  };
  // Viewers treat only three components as a vector.
  const field = (name: string, values: ArrayLike<number>, count: number, components: number, copies = 1): string => {
    const width = components === 2 ? 3 : components;
    return array(name, width, laidOut(values, count, components, width, copies));
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${LITTLE_ENDIAN ? 'Little' : 'Big'}Endian" header_type="UInt32">`,
    '<UnstructuredGrid>',
    `<Piece NumberOfPoints="${points.count}" NumberOfCells="${pieceCount}">`,
    '<Points>',
    array('Points', 3, laidOut(points.values[0], points.count, mesh.dimension, 3, 1)),
    '</Points>',
    '<Cells>',
    array('connectivity', 1, connectivity),
    array(
      'offsets',
      1,
      new Int32Array(pieceCount).map((_, piece) => (piece + 1) * pieces[0].length),
    ),
    array('types', 1, new Uint8Array(pieceCount).fill(vtkType)),
    '</Cells>',
    '<PointData>',
    ...Object.entries(pointData).map(([name, { components }], i) =>
      field(name, points.values[i + 1], points.count, components),
    ),
    '</PointData>',
    '<CellData>',
    ...Object.entries(cellData).map(([name, values]) => {
      const components = values.length / mesh.cellCount;
      if (Number.isInteger(components) && components > 0)
        return field(name, values, mesh.cellCount, components, pieces.length);
      throw new RangeError(`The cell data '${name}' have ${values.length} entries for ${mesh.cellCount} cells`);
    }),
    '</CellData>',
    '</Piece>',
    '</UnstructuredGrid>',
    '</VTKFile>',
    '',
  ].join('\n');
}

/** The first `count` tuples, each padded with zeros to `width` and written `copies` times. */
function laidOut(
  values: ArrayLike<number>,
  count: number,
  components: number,
  width: number,
  copies: number,
): Float64Array {
  const result = new Float64Array(count * copies * width);
  for (let tuple = 0; tuple < count * copies; tuple++) {
    const source = Math.floor(tuple / copies) * components;
    for (let i = 0; i < components; i++) result[tuple * width + i] = values[source + i];
  }
  return result;
}

function escapeXml(text: string): string {
  // XML 1.0 has no way to write most control characters, or these others.
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const BASE64 = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=');

/** The byte count and then the bytes, in base64. `btoa` would need them as a string first. */
function encode(numbers: Numbers): string {
  const length = 4 + numbers.byteLength;
  const bytes = new Uint8Array(length + 2);
  bytes.set(new Uint8Array(Uint32Array.of(numbers.byteLength).buffer));
  bytes.set(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength), 4);
  const text = new Uint8Array(4 * Math.ceil(length / 3));
  for (let from = 0, at = 0; from < length; from += 3) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    text[at++] = BASE64[bits >> 18];
    text[at++] = BASE64[(bits >> 12) & 63];
    text[at++] = BASE64[from + 1 < length ? (bits >> 6) & 63 : 64];
    text[at++] = BASE64[from + 2 < length ? bits & 63 : 64];
  }
  return new TextDecoder().decode(text);
}
