import { afterEach, expect, test } from 'vitest';
import { useThreads } from '../src/index.js';
import { SharedCode } from '../src/internal.js';

const text = (name) => [name.length, ...Buffer.from(name)];
const section = (id, bytes) => [id, bytes.length, ...bytes];
// mark(part, thread, base): counts down from a million, then stores thread + 1 at base + 4 part.
const body = [
  ...[1, 1, 0x7f, 0x41, 0x80, 0x80, 0x3f, 0x21, 3],
  ...[0x03, 0x40, 0x20, 3, 0x41, 1, 0x6b, 0x22, 3, 0x0d, 0, 0x0b],
  ...[0x20, 0, 0x41, 2, 0x74, 0x20, 2, 0x6a, 0x20, 1, 0x41, 1, 0x6a, 0x36, 2, 0, 0x0b],
];
const module = new WebAssembly.Module(
  Uint8Array.from([
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, [1, 0x60, 3, 0x7f, 0x7f, 0x7f, 0]),
    ...section(2, [1, ...text('env'), ...text('memory'), 2, 3, 0, 0x80, 0x80, 4]),
    ...section(3, [1, 0]),
    ...section(7, [1, ...text('mark'), 0, 0]),
    ...section(10, [1, body.length, ...body]),
  ]),
);

function marker() {
  const memory = SharedCode.memory(2 ** 16);
  return { code: new SharedCode(module, memory), marks: new Int32Array(memory.buffer, 64, 50) };
}

afterEach(() => useThreads(1));

test('one thread does all parts by default', () => {
  const { code, marks } = marker();
  code.runParts('mark', marks.length, 64);
  expect(new Set(marks)).toEqual(new Set([1]));
});

test('helpers join in without the event loop, also after they were released, and no part is left out', () => {
  useThreads(2);
  for (const { code, marks } of [marker(), marker()]) {
    do {
      code.runParts('mark', marks.fill(0).length, 64);
      expect(marks).not.toContain(0);
    } while (!marks.includes(2));
    SharedCode.release();
  }
});

test('a part that fails is an error, and the next job runs', () => {
  useThreads(2);
  const { code, marks } = marker();
  expect(() => code.runParts('mark', 50, 2 ** 16 - 8)).toThrow('"mark" failed');
  code.runParts('mark', 50, 64);
  expect(marks).not.toContain(0);
});

test('a number of threads that is none is refused', () => {
  expect(() => useThreads(0)).toThrow('whole number');
});
