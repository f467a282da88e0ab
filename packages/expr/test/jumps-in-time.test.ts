import { expect, it } from 'vitest';
import { createScope } from '../src/index.js';
import { ZERO } from '../src/internal.js';

const rate = (text: string) => createScope({ timeDependent: true, fields: { u: { test: 'v' } } }).scalar(`dt(${text})`);

it.each([
  'if(t < 0.5, 1, 2) * u',
  'u + if(u > 273.15, 334, 0)',
  'u + if(u >= 0 and x < 5, 1, 0)',
  'sign(u - x)',
  'floor(3 * t) * u',
  'if(u^2 > 4, u, 0)',
  'integral(if(u > 0.5, 1, 0))',
])('refuses the jump in %s', (text) => expect(() => rate(text)).toThrow(/jumps/));

it.each([
  'if(u < 273.15, 2100 * (u - 273.15), 4200 * (u - 273.15))',
  'if(u < 0.1, 3 * u, if(u < 0.3, 0.3 + 50 * (u - 0.1), 10 + u))',
  'if(x < 0.5, 1, 2) * u',
  'abs(u) * u + max(t, 0.2)',
  'sign(u) * u^2',
  'if(t > 0, exp(-1 / t), 0)',
])('takes the kink in %s', (text) => expect(rate(text)).not.toBe(ZERO));
