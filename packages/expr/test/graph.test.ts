import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile, createScope, differentiate, enclosure } from '../src/index.js';
import { areIdentical, polynomialDegree } from '../src/internal.js';
import { coordinates, evaluate, valuesAt } from './evaluate.js';

const SMOOTH = [
  ...'sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs'.split(' ').map((name) => `${name}(x * y + 0.1)`),
  ...['atan2(x, y - 1)', 'x^y', '(x + y)^-1.5', 'x / (1 + y * x)', 'min(x^2, y) * max(x, y^2)', 'norm([x, y])^3'],
  'if(x < y, x^4, y) * sqrt(x) * floor(3 * y) * sign(x)',
];
const scope = createScope();
const [x] = coordinates;

describe('derivatives', () => {
  it.each(SMOOTH)('of %s match central differences up to the fourth order', (text) => {
    let node = scope.scalar(text);
    for (let order = 1; order <= 4; order++) {
      const difference = (valuesAt([node], [0.3 + 1e-5, 0.7])[0] - valuesAt([node], [0.3 - 1e-5, 0.7])[0]) / 2e-5;
      node = differentiate(node, x);
      expect(Math.abs(valuesAt([node], [0.3, 0.7])[0] - difference)).toBeLessThan(1e-6 * (1 + Math.abs(difference)));
    }
  });

  it.each([
    ['grad(grad(norm([x, y])^2))', [2, 0, 0, 2]],
    ['grad(norm([x, y]) * [x, y])', [0, 0, 0, 0]],
    ['grad(norm([x, y])^0.5 * [x, y])', [0, 0, 0, 0]],
    ['grad((1 + norm([x, y]))^-0.4 * [x, y])', [1, 0, 0, 1]],
    ['grad(grad(sqrt(x * x + y * y)^3))', [0, 0, 0, 0]],
    ['grad(x * sqrt(x))', [0, 0]],
    ['grad(grad(abs(x)^2))', [2, 0, 0, 0]],
  ])('%s is finite at the origin', (text, expected) => {
    expect(evaluate(text, [0, 0])).toEqual(expected);
  });
});

describe('kernels', () => {
  it('evaluate many points with uniform inputs', () => {
    const named = createScope({ parameters: ['a'] });
    const kernel = compile(named.tensor('[exp(a) * x, a - y]').items, coordinates, [named.scalar('a')]);
    const out = new Float64Array(4);
    kernel(2, Float64Array.of(1, 2, 10, 20), Float64Array.of(0), out);
    expect([...out]).toEqual([1, 2, -10, -20]);
  });

  it('share subexpressions and hold none of the text', () => {
    const named = createScope({ parameters: ['secret'] });
    const source = String(compile([named.scalar('sin(secret) + 2 * sin(secret)')], [named.scalar('secret')]));
    expect(source).not.toContain('secret');
    expect(source.match(/sin/g)).toHaveLength(1);
  });

  it.each(SMOOTH)('agree with constant folding on %s', (text) => {
    const folded = scope.scalar(text.replace(/\bx\b/g, '0.3').replace(/\by\b/g, '0.7')).value;
    expect(evaluate(text)[0]).toBeCloseTo(folded!, 13);
  });
});

it('encloses every value over a box', () => {
  const texts = [...SMOOTH, 'sin(9 * x) * cos(7 * y)', 'x^2 - y^3 + x^-2', 'if(x == y or not x < 0.2, 1, y)'];
  const number = fc.integer({ min: -2000, max: 2000 }).map((value) => value / 1000);
  const sorted = fc.tuple(number, number, number).map((values) => values.sort((a, b) => a - b));
  const property = fc.property(fc.constantFrom(...texts), sorted, sorted, (text, ...box) => {
    const [value] = evaluate(text, [box[0][1], box[1][1]]);
    fc.pre(Number.isFinite(value) && (text !== 'x^y' || box[0][0] >= 0));
    const [low, high] = enclosure(scope.scalar(text))(({ axis }: any) => [box[axis][0], box[axis][2]]);
    const slack = 1e-12 * (1 + Math.abs(value));
    expect(value).toBeGreaterThanOrEqual(low - slack);
    expect(value).toBeLessThanOrEqual(high + slack);
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

it('finds polynomial degrees', () => {
  const degree = (text: string) => polynomialDegree(scope.scalar(text), ({ kind }) => (kind === 'coordinate' ? 1 : 0));
  expect(['sin(h)', 'x * y^2 / h + x', 'if(h < 1, x, x^2)', '1 / x', 'if(x < 1, 1, 0)'].map(degree)).toEqual([
    0,
    3,
    2,
    Infinity,
    Infinity,
  ]);
});

it('recognises identities of arithmetic, and no others', () => {
  const same = (a: string, b: string) => areIdentical(scope.scalar(a), scope.scalar(b));
  expect(same('(x + sin(y))^2', 'x * x + sin(y) * (2 * x + sin(y))')).toBe(true);
  expect(same('if(x > 100, y, x)', 'x')).toBe(false);
});
