import { rulerOf, type Ruler } from './axes.js';
import type { Chart, Series } from './data.js';
import { colourOf, extent, FAINT, INK, label, legend, shortened, svg, textWidth, WIDTH } from './drawing.js';
import { rounded, tag, type Content, type Markup } from './markup.js';

const PLOT_HEIGHT = 250;
const RIGHT = WIDTH - 24;

type Point = readonly [x: number, y: number];

/** The stretches without a gap. Of the points in one column of pixels, the first, the extremes and the last draw the same line. */
function stretchesOf(xs: ArrayLike<number>, ys: ArrayLike<number>, x: Ruler, y: Ruler): Point[][] {
  const stretches: Point[][] = [[]];
  let column: Point[] = [];
  const flush = (): void => {
    const lowest = column.reduce((best, point) => (point[1] < best[1] ? point : best), column[0]);
    const highest = column.reduce((best, point) => (point[1] > best[1] ? point : best), column[0]);
    const kept = column.filter(
      (point, k) => k === 0 || k === column.length - 1 || point === lowest || point === highest,
    );
    stretches[stretches.length - 1].push(...kept);
    column = [];
  };
  for (let k = 0; k < xs.length; k++) {
    const point: Point = [x.place(xs[k]), y.place(ys[k])];
    const isGap = !Number.isFinite(point[0] + point[1]);
    if (column.length > 0 && (isGap || Math.round(point[0]) !== Math.round(column[0][0]))) {
      flush();
      if (isGap) stretches.push([]);
    }
    if (!isGap) column.push(point);
  }
  flush();
  return stretches.filter((stretch) => stretch.length > 0);
}

const pathOf = (points: readonly Point[]): string =>
  `M${points.map(([x, y]) => `${rounded(x)} ${rounded(y)}`).join(' ')}`;

/** Marks that would fall on one another are drawn once. */
function marksOf({ x: xs, y: ys, low, high }: Series, x: Ruler, y: Ruler, stroke: string): Content {
  const [dots, whiskers] = [new Map<number, string>(), new Map<number, [number, number]>()];
  for (let k = 0; k < xs.length; k++) {
    const [across, up] = [x.place(xs[k]), y.place(ys[k])];
    if (!Number.isFinite(across + up)) continue;
    const place = Math.round(across / 2) * WIDTH + Math.round(up / 2);
    if (!dots.has(place)) dots.set(place, `${pathOf([[across, up]])}h0`);
    const [bottom, top] = low && high ? [y.place(low[k]), y.place(high[k])] : [NaN, NaN];
    if (!Number.isFinite(bottom + top)) continue;
    const [lowest, highest] = whiskers.get(Math.round(across)) ?? [bottom, top];
    whiskers.set(Math.round(across), [Math.max(lowest, bottom), Math.min(highest, top)]);
  }
  const lines = Array.from(whiskers, ([at, ends]) => `M${at - 3} ${rounded(ends[0])}h6h-3V${rounded(ends[1])}h-3h6`);
  return [
    lines.length > 0 && tag('path', { d: lines.join(''), stroke, fill: 'none' }),
    tag('path', {
      d: [...dots.values()].join(''),
      stroke,
      'stroke-width': dots.size > 60 ? 3.5 : 6.5,
      'stroke-linecap': 'round',
    }),
  ];
}

function drawSeries(series: Series, x: Ruler, y: Ruler, colour: string): Content {
  const { mark = 'line', low, high } = series;
  const hasDots = mark === 'points' || mark === 'both';
  const edge = (values: ArrayLike<number>): Point[] => stretchesOf(series.x, values, x, y).flat();
  const band = low && high && !hasDots ? [...edge(low), ...edge(high).reverse()] : [];
  return [
    band.length > 0 && tag('path', { d: `${pathOf(band)}z`, fill: colour, opacity: '0.18' }),
    mark !== 'points' &&
      tag('path', {
        d: stretchesOf(series.x, series.y, x, y).map(pathOf).join(''),
        fill: 'none',
        stroke: colour,
        'stroke-width': mark === 'dashes' ? 1.2 : 1.8,
        'stroke-dasharray': mark === 'dashes' && '5 4',
        'stroke-linejoin': 'round',
      }),
    hasDots && marksOf(series, x, y, colour),
  ];
}

export function drawChart(chart: Chart): Markup {
  const series = chart.series.filter(({ y }) => extent([y], chart.y.log)[0] < Infinity);
  // A series keeps its colour where another is empty.
  const names = [...new Set(chart.series.map(({ name }) => name))];
  const heights = series.flatMap(({ y, low = [], high = [] }) => [y, low, high]);
  const left = 30 + Math.max(20, ...rulerOf(chart.y, heights, [0, 1]).ticks.map(({ text }) => textWidth(text)));
  const [top, bottom] = [8, 8 + PLOT_HEIGHT];
  const used = names.map((name) => (series.some((own) => own.name === name) ? name : ''));
  const key = legend(names.length > 1 ? used : [], left, bottom + 42);
  const x = rulerOf(
    chart.x,
    series.map((own) => own.x),
    [left, RIGHT],
  );
  const y = rulerOf(chart.y, heights, [bottom, top]);
  const grid = [
    ...x.ticks.map(({ value }) => `M${rounded(x.place(value))} ${top}V${bottom}`),
    ...y.ticks.map(({ value }) => `M${rounded(left)} ${rounded(y.place(value))}H${RIGHT}`),
  ];
  const box = [left, top, RIGHT - left, PLOT_HEIGHT].map(rounded);
  return svg(
    chart.title,
    WIDTH,
    bottom + 42 + key.height,
    key.markup,
    tag('path', { d: grid.join(''), stroke: FAINT }),
    tag('path', { d: `M${rounded(left)} ${top}V${bottom}H${RIGHT}`, stroke: INK, fill: 'none' }),
    x.ticks.map(({ value, text }) => label(text, x.place(value), bottom + 16, 'middle')),
    y.ticks.map(({ value, text }) => label(text, left - 6, y.place(value) + 4, 'end')),
    label(shortened(chart.x.label, 60), (left + RIGHT) / 2, bottom + 34, 'middle'),
    label(shortened(chart.y.label, 38), -(top + bottom) / 2, 13, 'middle', { transform: 'rotate(-90)' }),
    y.ticks.length === 0 && label('Nothing to draw', (left + RIGHT) / 2, (top + bottom) / 2, 'middle'),
    // An inner picture cuts off what lies beyond a given range.
    tag(
      'svg',
      { x: box[0], y: box[1], width: box[2], height: box[3], viewBox: box.join(' ') },
      series.map((own) => drawSeries(own, x, y, colourOf(names.indexOf(own.name)))),
    ),
  );
}
