import { apply, compile, constant, variable } from '@x/expr';
import { useThreads } from '@x/linalg';
import { expect, it, onTestFinished } from 'vitest';
import { Code } from '../src/tape/format.js';
import { recordFormulas } from '../src/tape/formulas.js';
import { play } from '../src/tape/player.js';
import { factorOf, Recorder, rowsOf } from '../src/tape/recorder.js';

const variables = [0, 1, 2].map((axis) => variable({ kind: 'coordinate', axis }));
const [x, y, z] = variables;
const NUMBERS = [0, -0, 1, -1, 0.3, -2.5, 7, 1e-160, 1e300, Infinity, -Infinity, NaN];
const TRIPLES = NUMBERS.flatMap((a) => NUMBERS.flatMap((b) => [2, NaN].map((c) => [a, b, c])));

function played(tape, inputs: number[][]): number[][] {
  const outputs: number[][] = [];
  play(tape, {
    count: inputs.length,
    write: (first, end, numbers, at) => numbers.set(inputs.slice(first, end).flat(), at),
    read(first, end, numbers, at) {
      for (let cell = first; cell < end; cell++) outputs.push([...numbers.subarray(at, (at += tape.outputCount))]);
    },
  });
  return outputs;
}

function expectAsCompiled(root) {
  const recorder = new Recorder(3);
  const registers = recordFormulas(recorder, 1, [root], (node) => rowsOf(recorder.inputs, variables.indexOf(node), 0));
  const kernel = compile([root], [], variables);
  const compiled = TRIPLES.map((triple) => {
    const out = new Float64Array(1);
    kernel(1, out, Float64Array.from(triple), out);
    return [...out];
  });
  expect(played(recorder.finish(registers), TRIPLES)).toEqual(compiled);
}

const BINARY = 'add subtract multiply guardedProduct divide min max pow atan2 less equal and or'.split(' ');

it.each(Array.from({ length: Code.select + 1 }, (_, code) => Code[code]))(
  'plays %s to the bit as a compiled formula does',
  (name: any) =>
    expectAsCompiled(apply(name, ...[x, y, z].slice(0, name === 'select' ? 3 : BINARY.includes(name) ? 2 : 1))),
);

it.each([2, 3, 0.5, 2.5, -1, -0.5, -3.5, 8, 9, 0.3])('plays the power %d likewise', (exponent) =>
  expectAsCompiled(apply('pow', x, constant(exponent))),
);

it('multiplies by a table over many rounds, with the same bits on three threads', () => {
  const [rows, depth] = [201, 150];
  const entry = (row: number, k: number) => Math.sin(row + k * k);
  const recorder = new Recorder(depth);
  const product = recorder.allocate(rows);
  recorder.multiply(product, rows, factorOf(rows, depth, entry), recorder.inputs);
  const tape = recorder.finish([0, 77, 200].map((row) => rowsOf(product, row)));
  const inputs = Array.from({ length: 1003 }, (_, cell) => Array.from({ length: depth }, (_, k) => Math.cos(cell * k)));
  const exact = inputs.map((cell) => [0, 77, 200].map((row) => cell.reduce((sum, v, k) => sum + v * entry(row, k), 0)));
  onTestFinished(() => void useThreads(1));
  for (const threads of [1, 3, 3, 3, 3]) {
    useThreads(threads);
    expect(played(tape, inputs)).toEqual(exact);
  }
});
