import { drawBars } from './bars.js';
import { drawChart } from './chart.js';
import type { Figure, Table } from './data.js';
import { drawField, isWide } from './field.js';
import { drawGraph } from './graph.js';
import { tag, type Markup } from './markup.js';

/** Pixels per point of a field's picture. The many frames under a slider get fewer. */
const SHARPNESS = { still: 2, frame: 1.1 };
const MOST_ROWS = 500;

function draw(figure: Exclude<Figure, Table>, sharpness: number): Markup {
  if (figure.kind === 'field') return drawField(figure, sharpness);
  if (figure.kind === 'graph') return drawGraph(figure);
  return figure.kind === 'bars' ? drawBars(figure) : drawChart(figure);
}

/** One figure as an SVG picture that needs nothing else, and scales to its place. */
export const figureSvg = (figure: Exclude<Figure, Table>): string => draw(figure, SHARPNESS.still).source;

function tableHtml({ title, caption, folded, rows: [heads = [], ...rows] }: Table): Markup {
  const line = (cells: readonly string[], name: string): Markup =>
    tag(
      'tr',
      {},
      cells.map((cell) => tag(name, {}, cell)),
    );
  return tag(
    folded ? 'details' : 'figure',
    { class: 'wide' },
    title && tag(folded ? 'summary' : 'h3', {}, title),
    tag(
      'div',
      { class: 'scroll' },
      tag(
        'table',
        {},
        line(heads, 'th'),
        rows.slice(0, MOST_ROWS).map((row) => line(row, 'td')),
      ),
    ),
    rows.length > MOST_ROWS && tag('p', {}, `The first ${MOST_ROWS} of ${rows.length} rows.`),
    caption && tag('p', {}, caption),
  );
}

export function figureHtml(figure: Figure, use: keyof typeof SHARPNESS): Markup {
  if (figure.kind === 'table') return tableHtml(figure);
  const wide = figure.kind === 'graph' || (figure.kind === 'field' && isWide(figure));
  return tag(
    'figure',
    { class: wide && 'wide' },
    tag('h3', {}, figure.title),
    draw(figure, SHARPNESS[use]),
    figure.caption && tag('figcaption', {}, figure.caption),
  );
}
