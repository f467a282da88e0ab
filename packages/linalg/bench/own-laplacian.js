// Times this package on the 5-point Laplacian and prints one line of JSON. Argument: grid side.
import { analyse, factorise, multiply } from '../dist/index.js';

function laplacian(side) {
  const size = side * side;
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(5 * size - 4 * side);
  const values = new Float64Array(columns.length).fill(-1);
  for (let row = 0, count = 0; row < size; row++) {
    if (row >= side) columns[count++] = row - side;
    if (row % side > 0) columns[count++] = row - 1;
    values[count] = 4;
    columns[count++] = row;
    if (row % side < side - 1) columns[count++] = row + 1;
    if (row < size - side) columns[count++] = row + side;
    rowStart[row + 1] = count;
  }
  return { size, rowStart, columns, values };
}

const matrix = laplacian(Number(process.argv[2]));
const exact = new Float64Array(matrix.size).map((_, i) => Math.sin(i));
const b = multiply(matrix, exact);

const result = { kernels: 'WebAssembly SIMD' };
function timed(name, step) {
  const started = performance.now();
  const value = step();
  result[name] = (performance.now() - started) / 1000;
  return value;
}
const analysis = timed('analyse', () => analyse(matrix));
const factors = timed('factorise', () => factorise(matrix, { analysis }));
const x = timed('solve', () => factors.solve(b));
result.error = Math.sqrt(x.reduce((sum, value, i) => sum + (value - exact[i]) ** 2, 0) / matrix.size);
console.log(JSON.stringify(result));
