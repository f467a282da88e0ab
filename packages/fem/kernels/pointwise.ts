// Mirrors OPERATIONS of @x/expr.
import { Code, ROW_BYTES } from '../src/tape/format';
import { acos, asin, atan, atan2, cosh, pow, sinh, tan, tanh } from './Math';

const VANISHING: f64 = 1e-150;

/** The four operations that make up nearly all of a tape, each with a loop of its own. */
export function arithmetic(code: i32, out: usize, end: usize, a: usize, aStep: usize, b: usize, bStep: usize): void {
  if (code === Code.multiply) {
    for (; out < end; out += ROW_BYTES, a += aStep, b += bStep) {
      v128.store(out, f64x2.mul(v128.load(a), v128.load(b)));
      v128.store(out, f64x2.mul(v128.load(a, 16), v128.load(b, 16)), 16);
      v128.store(out, f64x2.mul(v128.load(a, 32), v128.load(b, 32)), 32);
      v128.store(out, f64x2.mul(v128.load(a, 48), v128.load(b, 48)), 48);
    }
  } else if (code === Code.add) {
    for (; out < end; out += ROW_BYTES, a += aStep, b += bStep) {
      v128.store(out, f64x2.add(v128.load(a), v128.load(b)));
      v128.store(out, f64x2.add(v128.load(a, 16), v128.load(b, 16)), 16);
      v128.store(out, f64x2.add(v128.load(a, 32), v128.load(b, 32)), 32);
      v128.store(out, f64x2.add(v128.load(a, 48), v128.load(b, 48)), 48);
    }
  } else if (code === Code.subtract) {
    for (; out < end; out += ROW_BYTES, a += aStep, b += bStep) {
      v128.store(out, f64x2.sub(v128.load(a), v128.load(b)));
      v128.store(out, f64x2.sub(v128.load(a, 16), v128.load(b, 16)), 16);
      v128.store(out, f64x2.sub(v128.load(a, 32), v128.load(b, 32)), 32);
      v128.store(out, f64x2.sub(v128.load(a, 48), v128.load(b, 48)), 48);
    }
  } else {
    for (; out < end; out += ROW_BYTES, a += aStep, b += bStep) {
      for (let at: usize = 0; at < usize(ROW_BYTES); at += 16)
        v128.store(out + at, onPair(code, v128.load(a + at), v128.load(b + at)));
    }
  }
}

function onPair(code: i32, a: v128, b: v128): v128 {
  switch (code) {
    case Code.guardedProduct:
      return v128.andnot(f64x2.mul(a, b), f64x2.lt(f64x2.abs(a), f64x2.splat(VANISHING)));
    case Code.divide:
      return f64x2.div(a, b);
    case Code.negate:
      return f64x2.neg(a);
    case Code.sqrt:
      return f64x2.sqrt(a);
    case Code.abs:
      return f64x2.abs(a);
    case Code.floor:
      return f64x2.floor(a);
    case Code.min:
      return f64x2.min(a, b);
    default:
      return f64x2.max(a, b);
  }
}

export function onNumbers(code: i32, a: f64, b: f64, c: f64): f64 {
  switch (code) {
    case Code.pow:
      return pow(a, b);
    case Code.tan:
      return tan(a);
    case Code.asin:
      return asin(a);
    case Code.acos:
      return acos(a);
    case Code.atan:
      return atan(a);
    case Code.atan2:
      return atan2(a, b);
    case Code.sinh:
      return sinh(a);
    case Code.cosh:
      return cosh(a);
    case Code.tanh:
      return tanh(a);
    case Code.sign:
      return a > 0 ? 1 : a < 0 ? -1 : a;
    case Code.less:
      return a < b ? 1 : a >= b ? 0 : NaN;
    case Code.equal:
      return a === b ? 1 : a < b || a > b ? 0 : NaN;
    case Code.and:
      return a === 0 || b === 0 ? 0 : a * b;
    case Code.or:
      return a === 1 || b === 1 ? 1 : a + b;
    case Code.not:
      return 1 - a;
    default:
      return a === 1 ? b : a === 0 ? c : NaN;
  }
}
