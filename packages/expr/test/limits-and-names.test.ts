import { describe, expect, it } from 'vitest';
import { compile, createScope } from '../src/index.js';

const chain = (length: number, last: string | number) =>
  Object.fromEntries(Array.from({ length: length + 1 }, (_, k) => [`d${k}`, k < length ? `d${k + 1} + 1` : last]));
const list = (length: number) => Array.from({ length }, (_, k) => `${k + 2} * x`).join();

describe('a name with spaces, hyphens or dots', () => {
  const scope = createScope({ define: { k: 10, 'k-1': 3, 'heat flux': 5, 'no.2-b': 7, 'a point': [0.25, 0.5] } });

  it('stands in quotes, or alone', () => {
    expect(scope.scalar(`"k-1" * 'heat flux' + (k - 1) + (k-10)`).value).toBe(24);
    expect(['heat flux', ' no.2-b '].map((name) => scope.scalar(name).value)).toEqual([5, 7]);
    expect(scope.scalar('at(x, "a point")').variable).toMatchObject({ point: [0.25, 0.5] });
  });

  it.each(['k-1', '2 * k-1', 'heat flux / 2', '1 + no.2-b'])('is never taken for something else: %s', (text) => {
    expect(() => scope.scalar(text)).toThrow(/needs quotes/);
  });
});

it('keeps names out of generated code', () => {
  const scope = createScope({ dimension: 0, parameters: ['process.exit', 'count'] });
  const inputs = ['"process.exit"', 'count'].map((name) => scope.scalar(name));
  const kernel = compile([scope.scalar('"process.exit" / count')], [], inputs);
  const out = new Float64Array(1);
  kernel(1, new Float64Array(), Float64Array.of(6, 3), out);
  expect(out[0]).toBe(2);
  expect(String(kernel)).not.toContain('process');
});

describe('limits', () => {
  it('follow a long chain of definitions, in any order', () => {
    expect(createScope({ define: chain(2000, 0) }).scalar('d0').value).toBe(2000);
  });

  it('refuse a longer one, and a long circle', () => {
    expect(() => createScope({ define: chain(3000, 0) })).toThrow(/5000 operations deep/);
    expect(() => createScope({ define: chain(3000, 'd0') })).toThrow(/circle/);
  });

  it('read nested chains of comparisons, and a call with thousands of arguments', () => {
    expect(createScope().scalar(`${'(0 < '.repeat(100)}0.5${' < 2)'.repeat(100)}`).value).toBe(1);
    expect(createScope().scalar(`max(${list(6000)})`).operation).toBe('max');
  });

  it('refuse a huge product, and endless derivatives', () => {
    expect(() => createScope({ define: { a: `[${list(3000)}]`, b: 'outer(a, a)' } })).toThrow(/4096 components/);
    const laplacians = `${'div(grad('.repeat(30)}exp(sin(x * y) / (1 + x))${'))'.repeat(30)}`;
    expect(() => createScope().scalar(laplacians)).toThrow(/200000 operations/);
  }, 60_000);
});
