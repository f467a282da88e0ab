import type { YAMLError } from 'yaml';

const BY_CODE = new Map([
  ['TAB_AS_INDENT', 'Indent with spaces, not tabs.'],
  ['BAD_DQ_ESCAPE', 'Inside double quotes a backslash starts an escape; write a path with "/".'],
]);

/** By what the line of the fault looks like. */
const BY_LINE: readonly (readonly [RegExp, string])[] = [
  [/^ *\t/, 'Indent with spaces, not tabs.'],
  [/^\s*(\/\/|\/\*|%|;)/, 'Start a comment with "#".'],
  [/^(<{7}|={7}|>{7})/, 'This is left from a merge conflict; keep one side.'],
  [/^\s*```/, 'Remove the lines with ``` that came along from a page.'],
  [/^\s*[\p{L}\d_]+:[^\s]/u, 'Put a space after the colon.'],
  [/^\s*[\p{L}\d_]+ *=[^=]/u, 'Write "key: value", with a colon in place of "=".'],
  [/^\s*[−–—•] /, 'Start an entry of a list with the plain minus sign "-".'],
  [/: +- /, 'YAML reads "- " as the start of a list; remove the space after the minus.'],
  [/: +\|[^\s+-]/, 'Write abs(a) or norm(a) for a size.'],
  [
    /: +"[^"]*" *[^\s,}\]#]/,
    `An expression that starts with a quoted name needs quotes of its own: '"heat flux" * 2'.`,
  ],
  [/[{,] *[^\s:]+: [^"'{}[\]]*[\p{L}\d)]\[/u, 'Inside { }, put an expression that holds a bracket in quotes.'],
  [
    /[{,] *[^\s:]+: [^"'{}[\]]*\([^()]*,/,
    `Inside { }, put an expression that holds a comma in quotes: 'at(u, [0, 0])'.`,
  ],
];

/** The likely mend for a fault that the YAML parser found in `line`. */
export function yamlAdvice({ code }: YAMLError, line: string, file: string): string {
  if (/\.json$/i.test(file) && code !== 'BAD_DQ_ESCAPE') return 'Check the commas, quotes and brackets.';
  return (
    BY_CODE.get(code) ??
    BY_LINE.find(([pattern]) => pattern.test(line.slice(0, 300)))?.[1] ??
    'Check the indentation and brackets. Put an expression in quotes if it starts with "[", holds ": ", or holds a comma or bracket inside { } or [ ].'
  );
}

/** YAML reads [0,5, 1] as three numbers, so the fault shows only later. */
export function decimalCommaNote(line: string): string {
  const lists = line.slice(0, 300).match(/\[[^[\]]*\]/g) ?? [];
  const number = lists.find((list) => /[,;] /.test(list) && /\d,\d/.test(list))?.match(/\d+,\d+/)?.[0];
  return number ? ` If ${number} is one number, write ${number.replace(',', '.')}.` : '';
}
