import { COLOUR_BAR_HEIGHT, ColourScale } from './colours.js';
import type { Graph } from './data.js';
import { colourOf, extent, label, legend, shortened, shortNumber, svg, WIDTH } from './drawing.js';
import { layOut } from './layout.js';
import { rounded, tag, type Markup } from './markup.js';

const WIDE = 2 * WIDTH + 40;
const MARGIN = 40;
const [TALLEST, LONGEST_LINK] = [520, 130];
/** More nodes tell their names only under the pointer. */
const MOST_LABELS = 50;

const layouts = new WeakMap<Graph['links'], Float64Array[]>();

export function drawGraph({ title, nodes, links, values, range }: Graph): Markup {
  const known = layouts.get(links);
  const places = known?.[0].length === nodes.length ? known : layOut(nodes.length, links);
  layouts.set(links, places);
  const [[left, right], [top, bottom]] = places.map((along) => extent([along.length > 0 ? along : [0]]));
  const zoom = Math.min((WIDE - 2 * MARGIN) / (right - left), TALLEST / (bottom - top), LONGEST_LINK);
  const x = places[0].map((at) => rounded(WIDE / 2 + zoom * (at - (left + right) / 2)));
  const y = places[1].map((at) => rounded(MARGIN + zoom * (at - top)));
  const height = 2 * MARGIN + zoom * (bottom - top);
  const radius = Math.max(2.5, Math.min(10, zoom / 4));
  const scale = new ColourScale('linear', range ?? extent([values]));
  const types = [...new Set(links.flatMap(({ type }) => type ?? []))];
  const lines = [undefined, ...types].map((type, k) =>
    tag('path', {
      d: links
        .flatMap((link) => (link.type === type ? `M${x[link.from]} ${y[link.from]} ${x[link.to]} ${y[link.to]}` : []))
        .join(''),
      stroke: k === 0 ? '#a5adb8' : colourOf(k - 1),
      'stroke-width': (k === 0 ? 0.3 : 0.5) * radius + 0.5,
    }),
  );
  const halo = { stroke: 'white', 'stroke-width': 3, 'paint-order': 'stroke' };
  const dots = nodes.map((name, k) => {
    const isKnown = Number.isFinite(values[k]);
    const text = isKnown ? shortNumber(values[k], 4) : '';
    const fill = isKnown ? scale.fill(scale.bandOf(values[k])) : '#ccc';
    return [
      tag('circle', { cx: x[k], cy: y[k], r: radius, fill }, tag('title', {}, `${name}: ${text}`)),
      nodes.length <= MOST_LABELS && label(shortened(name, 14), x[k], y[k] - radius - 4, 'middle', halo),
      zoom > 70 && label(text, x[k], y[k] + radius + 14, 'middle', { ...halo, 'font-weight': 600 }),
    ];
  });
  const key = legend(types, 0, height);
  return svg(
    title,
    WIDE,
    height + Math.max(COLOUR_BAR_HEIGHT, key.height),
    lines,
    dots,
    key.markup,
    scale.bar(0.8 * WIDE, height),
  );
}
