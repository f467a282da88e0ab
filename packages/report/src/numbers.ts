/**
 * A value to the second digit of its error bar. The bar is rounded up and widened by the rounding of the value, so that
 * what is printed holds too.
 */
export function withErrorBar(value: number, error: number | null): [value: string, error: string] {
  if (!error) return [String(Number(value.toPrecision(12))), error === null ? '' : '0'];
  const exponent = Math.floor(Math.log10(error)) - 1;
  const leading = value === 0 ? exponent : Math.floor(Math.log10(Math.abs(value)));
  const plain = exponent <= 0 && exponent >= -18 && (leading >= -4 || exponent >= -8);
  const digits = (most: number): number => Math.min(Math.max(most, 0), 20);
  const shown = plain ? value.toFixed(digits(-exponent)) : value.toExponential(digits(leading - exponent));
  const units = Math.ceil((error + Math.abs(Number(shown) - value)) / 10 ** exponent - 1e-9);
  const rounded = units > 100 ? 10 * Math.ceil(units / 10) : units;
  return [shown, (rounded * 10 ** exponent).toExponential(1)];
}

/** Both ends, to the second digit of the half width. */
export const intervalText = ([low, high]: readonly [number, number]): string =>
  [low, high].map((end) => withErrorBar(end, (high - low) / 2)[0]).join(' to ');
