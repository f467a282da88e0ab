// Times this package and prints one line of JSON. Arguments: a matrix file, and the number of threads.
import { createHash } from 'node:crypto';
import { analyse, factorise, multiply, useThreads } from '../dist/index.js';
import { readMatrix } from './matrix-file.js';

useThreads(Number(process.argv[3] ?? 1));
const matrix = readMatrix(process.argv[2]);
const exact = new Float64Array(matrix.size).map((_, i) => Math.sin(i));
const b = multiply(matrix, exact);

const result = { kernels: 'WebAssembly SIMD' };
function timed(name, step) {
  const started = process.cpuUsage();
  const value = step();
  const { user, system } = process.cpuUsage(started);
  result[name] = (user + system) / 1e6;
  return value;
}
const start = performance.now();
const analysis = timed('analyse', () => analyse(matrix));
const factors = timed('factorise', () => factorise(matrix, { analysis }));
result.seconds = (performance.now() - start) / 1000;
const x = timed('solve', () => factors.solve(b));
result.error = Math.sqrt(x.reduce((sum, value, i) => sum + (value - exact[i]) ** 2, 0) / matrix.size);
result.unknowns = matrix.size;
result.bits = createHash('sha256').update(x).digest('hex');
result.entries = analysis.factorEntries;
result.operations = analysis.operations;
result.peakMiB = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify(result));
