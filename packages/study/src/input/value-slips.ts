const IN_VALUES: readonly (readonly [RegExp, string])[] = [
  [/[−‐-―]/, 'It holds a typographic dash; use the plain minus sign "-".'],
  [/^-?\d+,\d/, 'Write decimals with a point, and large numbers without separators.'],
  [/^\d{1,3}([ _'.]\d{3})+$/, 'Write the number without separators.'],
  [/^[\d.]+d[-+]?\d+$|^([\d.]+ *[*x×] *)?10 *(\^|\*\*)/i, 'Write a power of ten as in 1e-6.'],
  [/^[“„‘]/, 'These quotes are typographic; remove them.'],
  [/^\d+$/, 'In quotes, a number is text.'],
  [/^(yes|no|on|off)$/i, 'YAML knows only true and false.'],
  [/^[\p{L}\d_]+:\S/u, 'Put a space after the colon.'],
  [/^[\p{L}\d_]+ *= /u, 'Write "key: value", with a colon in place of "=".'],
  [/\S#/, 'A comment needs a space before its "#".'],
];

/** Why a value may not be what its writer took it for. */
export function valueSlip(value: unknown): string | undefined {
  if (typeof value !== 'string' || value.includes('://')) return undefined;
  return IN_VALUES.find(([pattern]) => pattern.test(value.slice(0, 100)))?.[1];
}

export function keySlip(key: string): string | undefined {
  if (/^\/[/*]/.test(key)) return 'Start a comment with "#"; strict JSON has none.';
  return /^[“„‘]/.test(key) ? 'These quotes are typographic; use plain ones.' : undefined;
}
