/** Quoted names, numbers, names with the bracket of a call, and the marks that nest. */
export const TOKEN = /"[^"]*"|'[^']*'|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|([\p{L}_][\p{L}\p{N}_]*)(\s*\()?|[(),]/gu;

/** The names that an expression may use, other than those of functions. One that stands alone needs no quotes. */
export const namesIn = (text: string): string[] => [
  text.trim(),
  ...Array.from(text.matchAll(TOKEN)).flatMap(([token, name, call]) =>
    /^["']/.test(token) ? token.slice(1, -1) : name && !call ? name : [],
  ),
];
