/** Where a square matrix has entries, in compressed rows. It may be unsymmetric and lack diagonal entries. */
export interface SparsePattern {
  readonly size: number;
  /** Row i owns the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** Strictly ascending within each row. */
  readonly columns: Int32Array;
}

/** A pattern with a value for each of its entries. */
export interface SparseMatrix extends SparsePattern {
  readonly values: Float64Array;
}

function checkSize(size: number): void {
  if (!Number.isInteger(size) || size < 0 || size >= 2 ** 31) {
    throw new RangeError(`The size of a matrix must be a whole number from 0 to 2^31 - 1, not ${size}.`);
  }
}

export function checkLength(name: string, array: ArrayLike<number>, expected: number): void {
  if (array.length !== expected) throw new RangeError(`${name} has length ${array.length}, but needs ${expected}.`);
}

function checkShape({ size, rowStart, columns }: SparsePattern): void {
  checkSize(size);
  if (!(rowStart instanceof Int32Array && columns instanceof Int32Array)) {
    throw new TypeError('rowStart and columns must be of type Int32Array.');
  }
  checkLength('rowStart', rowStart, size + 1);
  if (rowStart[0] !== 0) throw new RangeError(`rowStart must begin with 0, not ${rowStart[0]}.`);
  checkLength('columns', columns, rowStart[size]);
}

export function checkPattern(pattern: SparsePattern): void {
  checkShape(pattern);
  const { size, rowStart, columns } = pattern;
  for (let row = 0; row < size; row++) {
    if (rowStart[row + 1] < rowStart[row]) throw new RangeError(`rowStart decreases after row ${row}.`);
  }
  for (let row = 0; row < size; row++) {
    for (let k = rowStart[row], end = rowStart[row + 1], previous = -1; k < end; k++) {
      const column = columns[k];
      if (column <= previous || column >= size) throw misplacedColumn(size, row, column);
      previous = column;
    }
  }
}

function misplacedColumn(size: number, row: number, column: number): RangeError {
  return column < 0 || column >= size
    ? new RangeError(`Row ${row} has column ${column}, outside a matrix of size ${size}.`)
    : new RangeError(`The columns of row ${row} must ascend without repeats, but ${column} is out of order.`);
}

function nonFiniteEntry(row: number, column: number, value: number): RangeError {
  return new RangeError(`The entry in row ${row}, column ${column} is ${value}; all entries must be finite.`);
}

export function checkValues({ rowStart, columns, values }: SparseMatrix): void {
  checkLength('values', values, columns.length);
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) throw nonFiniteEntry(rowAt(rowStart, k), columns[k], values[k]);
  }
}

function rowAt(rowStart: Int32Array, entry: number): number {
  return rowStart.findIndex((start) => start > entry) - 1;
}

/** A stable counting sort: the items (all indices, by default) by ascending `keys[item]`, each below `keyCount`. */
export function sortByKey(keys: ArrayLike<number>, keyCount: number, items?: Int32Array): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) next[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    const item = items ? items[i] : i;
    sorted[next[keys[item]]++] = item;
  }
  return sorted;
}

/** Builds a matrix from entries in any order. Duplicates are summed, and zeros stay in the pattern. */
export function fromTriplets(
  size: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  values: ArrayLike<number>,
): SparseMatrix {
  checkSize(size);
  checkLength('columns', columns, rows.length);
  checkLength('values', values, rows.length);
  const isIndex = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < size;
  for (let k = 0; k < rows.length; k++) {
    if (!isIndex(rows[k]) || !isIndex(columns[k])) {
      throw new RangeError(`Triplet ${k} has row ${rows[k]}, column ${columns[k]}, outside a matrix of size ${size}.`);
    }
    if (!Number.isFinite(values[k])) throw nonFiniteEntry(rows[k], columns[k], values[k]);
  }
  const order = sortByKey(rows, size, sortByKey(columns, size));
  const rowStart = new Int32Array(size + 1);
  const merged = new Int32Array(order.length);
  const sums = new Float64Array(order.length);
  let count = 0;
  for (let row = 0, next = 0; row < size; row++) {
    for (; next < order.length && rows[order[next]] === row; next++) {
      const k = order[next];
      if (count === rowStart[row] || merged[count - 1] !== columns[k]) merged[count++] = columns[k];
      sums[count - 1] += values[k];
    }
    rowStart[row + 1] = count;
  }
  return { size, rowStart, columns: merged.slice(0, count), values: sums.slice(0, count) };
}

function checkProduct(matrix: SparseMatrix, x: Float64Array, out: Float64Array | undefined): Float64Array {
  checkShape(matrix);
  checkLength('values', matrix.values, matrix.columns.length);
  checkLength('x', x, matrix.size);
  if (!out) return new Float64Array(matrix.size);
  checkLength('out', out, matrix.size);
  if (out.buffer === x.buffer && Math.abs(out.byteOffset - x.byteOffset) < x.byteLength) {
    throw new RangeError('out must not overlap x.');
  }
  return out;
}

/** A x, written over `out` if that is given. */
export function multiply(matrix: SparseMatrix, x: Float64Array, out?: Float64Array): Float64Array {
  const product = checkProduct(matrix, x, out);
  const { size, rowStart, columns, values } = matrix;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) sum += values[k] * x[columns[k]];
    product[row] = sum;
  }
  return product;
}

/** Aᵀ x, written over `out` if that is given. */
export function multiplyTransposed(matrix: SparseMatrix, x: Float64Array, out?: Float64Array): Float64Array {
  const product = checkProduct(matrix, x, out).fill(0);
  const { size, rowStart, columns, values } = matrix;
  for (let row = 0; row < size; row++) {
    const factor = x[row];
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) product[columns[k]] += values[k] * factor;
  }
  return product;
}
