// The commonest functions on two numbers at once: a reduced argument, and then Taylor's series. Each is within two
// units of the last place. A number outside the range of the reduction goes to the engine's own function.
import { Code, ROW_BYTES } from '../src/tape/format';
import { cos, exp, log, sin } from './Math';

/** Adding this rounds to a whole number, which then stands in the lowest bits. */
const ROUNDER: f64 = 6755399441055744;
/** The leading pieces are short, so that their multiples are exact (Cody and Waite). */
const HALF_PI_HIGH: f64 = 1.5707963267341256;
const HALF_PI_MIDDLE: f64 = 6.077100506303966e-11;
const HALF_PI_LOW: f64 = 2.0222662487959506e-21;
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;

const LARGEST_ANGLE: f64 = 1e5;
const LARGEST_EXPONENT: f64 = 700;

function plusProduct(term: v128, a: v128, b: v128): v128 {
  return f64x2.add(term, f64x2.mul(a, b));
}

// Polynomials by Estrin's scheme, whose steps wait little for each other. A table is read faster than constants are made.
function fourTerms(table: usize, x: v128, square: v128): v128 {
  const low = plusProduct(v128.load64_splat(table), x, v128.load64_splat(table, 8));
  return plusProduct(low, square, plusProduct(v128.load64_splat(table, 16), x, v128.load64_splat(table, 24)));
}

function eightTerms(table: usize, x: v128): v128 {
  const square = f64x2.mul(x, x);
  return plusProduct(fourTerms(table, x, square), f64x2.mul(square, square), fourTerms(table + 32, x, square));
}

function twelveTerms(table: usize, x: v128): v128 {
  const square = f64x2.mul(x, x);
  return plusProduct(fourTerms(table, x, square), f64x2.mul(square, square), eightTerms(table + 32, x));
}

function lessMultiple(x: v128, count: v128, unit: f64): v128 {
  return f64x2.sub(x, f64x2.mul(count, f64x2.splat(unit)));
}

/** The sine of an angle that is not negative, after so many more quarter turns. */
function sineAfter(table: usize, angle: v128, quarters: i64): v128 {
  const rounded = plusProduct(f64x2.splat(ROUNDER), angle, f64x2.splat(2 / Math.PI));
  const count = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const nearly = lessMultiple(lessMultiple(angle, count, HALF_PI_HIGH), count, HALF_PI_MIDDLE);
  const rest = lessMultiple(nearly, count, HALF_PI_LOW);
  const square = f64x2.mul(rest, rest);
  const quadrant = i64x2.add(rounded, i64x2.splat(quarters));
  const isOdd = i64x2.neg(v128.and(quadrant, i64x2.splat(1)));
  const sign = i64x2.shl(i64x2.shr_u(quadrant, 1), 63);
  const sine = plusProduct(rest, f64x2.mul(rest, square), eightTerms(table, square));
  const cosine = plusProduct(f64x2.splat(1), square, eightTerms(table + 64, square));
  return v128.xor(v128.bitselect(cosine, sine, isOdd), sign);
}

function exponential(table: usize, x: v128): v128 {
  const rounded = plusProduct(f64x2.splat(ROUNDER), x, f64x2.splat(Math.LOG2E));
  const count = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const rest = lessMultiple(lessMultiple(x, count, LN2_HIGH), count, LN2_LOW);
  const beyondOne = plusProduct(rest, f64x2.mul(rest, rest), twelveTerms(table, rest));
  return i64x2.add(f64x2.add(f64x2.splat(1), beyondOne), i64x2.shl(rounded, 52));
}

/** With x = 2^e (1 + f) and s = f / (2 + f), the logarithm of 1 + f is 2 artanh s, and 2 s = f - s f. */
function logarithm(table: usize, x: v128): v128 {
  const lowest = f64x2.splat(Math.SQRT1_2);
  const exponent = i64x2.shr_s(i64x2.sub(x, lowest), 52);
  const count = f64x2.sub(i64x2.add(exponent, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER));
  const f = f64x2.sub(i64x2.sub(x, i64x2.shl(exponent, 52)), f64x2.splat(1));
  const s = f64x2.div(f, f64x2.add(f, f64x2.splat(2)));
  const square = f64x2.mul(s, s);
  const excess = f64x2.mul(s, f64x2.sub(f, f64x2.mul(square, twelveTerms(table, square))));
  const low = f64x2.sub(f, lessMultiple(excess, count, LN2_LOW));
  return f64x2.add(f64x2.mul(count, f64x2.splat(LN2_HIGH)), low);
}

function byEngine(code: i32, x: f64): f64 {
  return code === Code.sin ? sin(x) : code === Code.cos ? cos(x) : code === Code.exp ? exp(x) : log(x);
}

/** For the codes from `sin` to `log`. No lane depends on its neighbour, which may hold leftovers. */
export function elementary(code: i32, out: usize, end: usize, a: usize, aStep: usize, table: usize): void {
  for (; out < end; out += ROW_BYTES, a += aStep) {
    for (let at: usize = 0; at < usize(ROW_BYTES); at += 16) {
      const x = v128.load(a + at);
      const size = f64x2.abs(x);
      let isInRange = f64x2.lt(size, f64x2.splat(code === Code.exp ? LARGEST_EXPONENT : LARGEST_ANGLE));
      let value: v128;
      if (code === Code.exp) value = exponential(table, x);
      else if (code === Code.log) {
        isInRange = v128.and(f64x2.ge(x, f64x2.splat(f64.MIN_NORMAL_VALUE)), f64x2.lt(x, f64x2.splat(Infinity)));
        value = logarithm(table, x);
      } else {
        value = sineAfter(table, size, code === Code.cos ? 1 : 0);
        if (code === Code.sin) value = v128.xor(value, v128.xor(x, size));
      }
      v128.store(out + at, value);
      const lanes = i64x2.bitmask(isInRange);
      if (!(lanes & 1)) store<f64>(out + at, byEngine(code, f64x2.extract_lane(x, 0)));
      if (!(lanes & 2)) store<f64>(out + at, byEngine(code, f64x2.extract_lane(x, 1)), 8);
    }
  }
}
