// Hands a matrix to the timed processes: its size, row starts, columns and values, as they lie in memory.
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';

export function writeMatrix(path, { size, rowStart, columns, values }) {
  writeFileSync(path, Int32Array.of(size));
  for (const array of [rowStart, columns, values]) writeFileSync(path, array, { flag: 'a' });
}

export function readMatrix(path) {
  const file = openSync(path);
  const fill = (array) => {
    if (readSync(file, array) !== array.byteLength) throw new Error(`${path} ends too early.`);
    return array;
  };
  const [size] = fill(new Int32Array(1));
  const rowStart = fill(new Int32Array(size + 1));
  const columns = fill(new Int32Array(rowStart[size]));
  const values = fill(new Float64Array(rowStart[size]));
  closeSync(file);
  return { size, rowStart, columns, values };
}
