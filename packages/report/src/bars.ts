import type { Bars } from './data.js';
import { colourOf, extent, INK, label, legend, shortened, shortNumber, svg, textWidth, WIDTH } from './drawing.js';
import { tag, type Markup } from './markup.js';

const THICKNESS = 15;
const GAP = 9;
const NUMBER_ROOM = 82;

export function drawBars({ title, names, rows, most }: Bars): Markup {
  const labels = rows.map((row) => shortened(row.label, 24));
  const left = 12 + Math.max(30, ...labels.map(textWidth));
  const key = legend(names.length > 1 ? names : [], left);
  const [low, high] = extent(rows.map(({ values }) => values));
  const full = most ?? Math.max(-low, high);
  const pitch = names.length * THICKNESS + GAP;
  const bars = rows.map(({ values }, row) => {
    const top = key.height + GAP + row * pitch;
    return [
      label(labels[row], left - 8, top + (pitch - GAP) / 2 + 3, 'end'),
      values.map((value, k) => {
        if (!Number.isFinite(value)) return false;
        const width = (WIDTH - left - NUMBER_ROOM) * Math.min(Math.abs(value) / full || 0, 1);
        const y = top + k * THICKNESS;
        return [
          tag('rect', { x: left, y, width, height: THICKNESS - 2, fill: colourOf(k) }),
          label(shortNumber(value), left + width + 5, y + 11),
        ];
      }),
    ];
  });
  const bottom = key.height + GAP + rows.length * pitch;
  const axis = tag('line', { x1: left, x2: left, y1: key.height + 3, y2: bottom - 4, stroke: INK });
  return svg(title, WIDTH, bottom, key.markup, bars, axis);
}
