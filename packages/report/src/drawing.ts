import { tag, type Attributes, type Content, type Markup } from './markup.js';

export const WIDTH = 520;
export const INK = '#39424e';
export const FAINT = '#e4e7eb';
const LETTER_WIDTH = 7.1;
const LEGEND_LINE = 18;

/** Okabe and Ito's colours, which the colour-blind tell apart, with a darker yellow. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333', '#998f00'];
export const colourOf = (index: number): string => COLOURS[index % COLOURS.length];

export const svg = (title: string, width: number, height: number, ...content: Content[]): Markup =>
  tag(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      viewBox: `0 0 ${width} ${Math.ceil(height)}`,
      role: 'img',
      'aria-label': title,
      'font-family': 'system-ui,sans-serif',
      'font-size': 12,
      fill: INK,
    },
    content,
  );

export const label = (text: string, x: number, y: number, anchor = 'start', more: Attributes = {}): Markup =>
  tag('text', { x, y, 'text-anchor': anchor !== 'start' && anchor, ...more }, text);

export const textWidth = (text: string): number => LETTER_WIDTH * text.length;

export function shortened(text: string, most: number): string {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

export function shortNumber(value: number, digits = 3): string {
  const near = Number(value.toPrecision(Math.min(digits, 17)));
  const size = Math.abs(near);
  const text = size !== 0 && (size < 1e-3 || size >= 1e6) ? near.toExponential().replace('e+', 'e') : String(near);
  return text.replaceAll('-', '−');
}

/** Enough significant digits to tell apart the numbers of a range. */
export const digitsFor = (low: number, high: number): number =>
  high > low ? 3 + Math.max(0, Math.floor(Math.log10(Math.max(-low, high) / (high - low)))) : 6;

/** Of the values that are finite, and positive if asked. Without any, the ends are infinite. */
export function extent(lists: readonly ArrayLike<number>[], positive = false): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists)
    for (let k = 0; k < values.length; k++) {
      const value = values[k];
      if (!Number.isFinite(value) || (positive && value <= 0)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  return [low, high];
}

/** The names in the order of their colours, in as many lines as they need. An empty name skips a colour. */
export function legend(names: readonly string[], left: number, top = 0): { markup: Content; height: number } {
  let [x, y] = [left, top + 12];
  const markup = names.map((name, k) => {
    if (!name) return false;
    const text = shortened(name, 60);
    if (x > left && x + 16 + textWidth(text) > WIDTH) [x, y] = [left, y + LEGEND_LINE];
    const entry = [
      tag('rect', { x, y: y - 9, width: 10, height: 10, rx: 2, fill: colourOf(k) }),
      label(text, x + 15, y),
    ];
    x += 28 + textWidth(text);
    return entry;
  });
  return { markup, height: names.length > 0 ? y - top + 8 : 0 };
}
