import { compile } from '@x/expr';
import { apply, constant, variable } from '@x/expr/internal';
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

function tapeOf(root) {
  const recorder = new Recorder(3);
  return recorder.finish(
    recordFormulas(recorder, 1, [root], (node) => rowsOf(recorder.inputs, variables.indexOf(node), 0)),
  );
}

function expectAsCompiled(root) {
  const kernel = compile([root], [], variables);
  const compiled = TRIPLES.map((triple) => {
    const out = new Float64Array(1);
    kernel(1, out, Float64Array.from(triple), out);
    return [...out];
  });
  expect(played(tapeOf(root), TRIPLES)).toEqual(compiled);
}

const BINARY = 'add subtract multiply guardedProduct divide min max pow atan2 less equal and or'.split(' ');

const BY_SERIES = ['sin', 'cos', 'exp', 'log'];
const NAMES = Array.from({ length: Code.select + 1 }, (_, code) => Code[code]);

it.each(BY_SERIES)(
  "plays %s within two units of the engine's last place, and alike at special numbers",
  (name: any) => {
    const sweep = Array.from({ length: 40_000 }, (_, k) => Math.sin(k) * 10 ** ((k % 14) - 7));
    const quarterTurns = Array.from({ length: 4000 }, (_, k) => (k * k * Math.PI) / 4);
    const edges = [
      5e-324,
      2e-308,
      2.3e-308,
      1.7e308,
      699.9,
      709,
      710,
      -699.9,
      -744,
      -746,
      1 - 1e-16,
      1 + 3e-16,
      Math.SQRT2,
    ];
    const numbers = [...NUMBERS, ...edges, ...quarterTurns, ...sweep, ...sweep.map((number) => 1 + number)];
    const values = played(
      tapeOf(apply(name, x)),
      numbers.map((number) => [number, 0, 0]),
    );
    const wrong = numbers.filter((number, k) => {
      const [exact, value] = [Math[name](number), values[k][0]];
      if ([0, 1, -1].includes(exact) && Number.isInteger(number)) return !Object.is(value, exact);
      const unit = Number.EPSILON * 2 ** Math.floor(Math.log2(Math.abs(exact)));
      return !Object.is(value, exact) && !(exact !== 0 && Math.abs(value - exact) <= 2 * unit && unit < Infinity);
    });
    expect(wrong).toEqual([]);
  },
);

it.each(NAMES.filter((name) => !BY_SERIES.includes(name)))(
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
