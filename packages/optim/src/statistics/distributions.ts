// Formula numbers are those of the NIST Digital Library of Mathematical Functions.

/** Stirling's series 5.11.1. */
function logGamma(x: number): number {
  if (x < 20) return logGamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5) - 1 / (1680 * x ** 7);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

/** 1 / (1 + d₁ / (1 + d₂ / …)), by Lentz's method. */
function continuedFraction(term: (k: number) => number): number {
  let [value, c, d] = [1, 1, 0];
  for (let k = 1; k < 1e6; k++) {
    d = 1 / (1 + term(k) * d || 1e-300);
    c = 1 + term(k) / c || 1e-300;
    value *= c * d;
    if (Math.abs(c * d - 1) < 1e-15) break;
  }
  return 1 / value;
}

/** The regularised incomplete beta function, 8.17.22. `rest` is 1 − x. */
function incompleteBeta(x: number, rest: number, a: number, b: number): number {
  if (x * (b + 1) > rest * (a + 1)) return 1 - incompleteBeta(rest, x, b, a);
  const front = Math.exp(a * Math.log(x) + b * Math.log(rest) + logGamma(a + b) - logGamma(a) - logGamma(b)) / a;
  return (
    front *
    continuedFraction((k) => {
      const m = Math.floor(k / 2);
      return (x * (k % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + k - 1) * (a + k));
    })
  );
}

/** The probability that chi-square exceeds the value: the series 8.7.1, or the fraction 8.9.2 in the tail. */
export function chiSquareTail(value: number, degrees: number): number {
  if (value === Infinity) return 0;
  const [a, x] = [degrees / 2, value / 2];
  const front = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x > a + 1) {
    // The even part of the fraction, whose terms keep their sign for large a.
    const denominator = (k: number): number => x + 2 * k + 1 - a;
    return (front / denominator(0)) * continuedFraction((k) => (k * (a - k)) / (denominator(k - 1) * denominator(k)));
  }
  let total = 0;
  for (let k = 1, term = 1 / a; term > 1e-17 * total; term *= x / (a + k++)) total += term;
  return 1 - front * total;
}

/** The t for which |T| ≤ t has the given probability: Student's, or the normal one for infinite degrees of freedom. */
export function twoSidedQuantile(level: number, degrees: number): number {
  const tail = (t: number): number =>
    degrees === Infinity
      ? chiSquareTail(t * t, 1)
      : incompleteBeta(degrees / (degrees + t * t), (t * t) / (degrees + t * t), degrees / 2, 0.5);
  let [low, high] = [0, 1];
  while (tail(high) > 1 - level) [low, high] = [high, 2 * high];
  for (let count = 0; count < 52; count++) {
    const middle = (low + high) / 2;
    if (tail(middle) > 1 - level) low = middle;
    else high = middle;
  }
  return high;
}
