import { cameraFor, type Camera } from './camera.js';
import { COLOUR_BAR_HEIGHT, ColourScale, isLogarithmic } from './colours.js';
import type { Field, Surface } from './data.js';
import { digitsFor, extent, INK, label, shortNumber, svg, WIDTH } from './drawing.js';
import { tag, type Content, type Markup } from './markup.js';
import { pngUrl } from './png.js';
import { Raster } from './raster.js';

/** Of each band, so that all fit a palette of 256. */
const SHADES = 8;
const DARKEST = 0.7;
const WIDE = 2 * WIDTH + 40;
const [LEFT, RIGHT, TOP, BELOW, TALLEST] = [52, 28, 8, 30, 380];
/** A thinner body is stretched to this many points; the numbers at its corners tell. */
const THINNEST = 24;
const DECADES = 6;
/** The share of the pixels that a signed scale may cut off. */
const PEAK_SHARE = 0.003;

const spansOf = ({ seen }: Camera): number[] => [0, 1].map((axis) => seen.high[axis] - seen.low[axis] || 1);

export function isWide({ surface }: Field): boolean {
  const [across, up] = spansOf(cameraFor(surface));
  return surface.dimension === 2 && across > 2.5 * up;
}

const rasters = new WeakMap<Surface, Raster>();

function rasterOf(surface: Surface, width: number, height: number): Raster {
  const known = rasters.get(surface);
  const raster = known?.width === width && known.height === height ? known : new Raster(surface, width, height);
  rasters.set(surface, raster);
  return raster;
}

/** The size that all but a few of some evenly spread pixels stay below. */
function usualSize(seen: Float64Array): number {
  const sizes: number[] = [];
  for (let pixel = 0; pixel < seen.length; pixel += 23)
    if (Number.isFinite(seen[pixel])) sizes.push(Math.abs(seen[pixel]));
  return Float64Array.from(sizes).sort()[Math.floor((1 - PEAK_SHARE) * sizes.length)] ?? 0;
}

function scaleOf({ values, scale = 'linear', range: given }: Field, seen: Float64Array): ColourScale {
  const isLog = isLogarithmic(scale);
  const [low, high] = extent([values], isLog);
  let range = given ?? ([isLog ? Math.max(low, high / 10 ** DECADES) : low, high] as const);
  // Sizes that are nearly alike should look so.
  if (!given && scale === 'sizes') range = [Math.min(range[0], high / 10), high];
  if (!given && scale === 'signed') {
    const [largest, usual] = [Math.max(-low, high), usualSize(seen)];
    const size = usual > 0 && usual < 0.7 * largest ? usual : largest;
    if (low >= -1e-9 * size && size > 0) return new ColourScale('positive', [0, size], [false, size < high]);
    range = [-size, size];
  }
  const slack = 1e-3 * (isLog ? range[0] : range[1] - range[0]);
  return new ColourScale(scale, range, [low < range[0] - slack, high > range[1] + slack]);
}

function paint(raster: Raster, seen: Float64Array, scale: ColourScale, showsEdges: boolean): string {
  const { shadows, width, height } = raster;
  const edges = showsEdges ? raster.edges() : undefined;
  const pixels = new Uint8Array(seen.length);
  for (let pixel = 0; pixel < seen.length; pixel++) {
    if (!Number.isFinite(seen[pixel])) continue;
    const darkness = edges ? 1 - (1 - shadows[pixel]) * (1 - edges[pixel]) : shadows[pixel];
    pixels[pixel] = 1 + SHADES * scale.bandOf(seen[pixel]) + Math.round((SHADES - 1) * darkness);
  }
  const lights = Array.from({ length: SHADES }, (_, shade) => 1 - (DARKEST * shade) / (SHADES - 1));
  const palette = scale.colours.flatMap((colour) =>
    lights.flatMap((light) => colour.map((part) => Math.round(light * part))),
  );
  return pngUrl(width, height, pixels, [255, 255, 255, ...palette]);
}

function cornerLabels({ bounds: { low, high } }: Camera, left: number, width: number, height: number): Content {
  const text = (value: number, axis: number): string =>
    shortNumber(Math.abs(value) < 1e-9 * (high[axis] - low[axis]) ? 0 : value, digitsFor(low[axis], high[axis]));
  return [
    label(text(low[0], 0), left, TOP + height + 15),
    label(text(high[0], 0), left + width, TOP + height + 15, 'end'),
    label(text(low[1], 1), left - 5, TOP + height, 'end'),
    label(text(high[1], 1), left - 5, TOP + 9, 'end'),
  ];
}

const compass = ({ axes: [right, up] }: Camera, x: number, y: number): Content =>
  ['x', 'y', 'z'].map((name, axis) => [
    tag('line', { x1: x, y1: y, x2: x + 22 * right[axis], y2: y - 22 * up[axis], stroke: INK }),
    label(name, x + 31 * right[axis], y + 3 - 31 * up[axis], 'middle'),
  ]);

/** `sharpness` is the number of pixels per point of the picture. */
export function drawField(field: Field, sharpness: number): Markup {
  const { surface, values, title, showsEdges = false } = field;
  if (values.length * surface.dimension !== surface.positions.length)
    throw new RangeError(
      `The field "${title}" has ${values.length} values for ${surface.positions.length / surface.dimension} points`,
    );
  const camera = cameraFor(surface);
  const whole = isWide(field) ? WIDE : WIDTH;
  const [across, up] = spansOf(camera);
  const zoom = Math.min((whole - LEFT - RIGHT) / across, TALLEST / up);
  const [width, height] = [across, up].map((span) => Math.max(zoom * span, THINNEST));
  const left = LEFT + (whole - LEFT - RIGHT - width) / 2;
  const raster = rasterOf(surface, Math.round(sharpness * width), Math.round(sharpness * height));
  const seen = raster.sample(values);
  const scale = scaleOf(field, seen);
  return svg(
    title,
    whole,
    TOP + height + BELOW + COLOUR_BAR_HEIGHT,
    tag('image', {
      x: left,
      y: TOP,
      width,
      height,
      preserveAspectRatio: 'none',
      href: paint(raster, seen, scale, showsEdges),
    }),
    surface.dimension === 2 ? cornerLabels(camera, left, width, height) : compass(camera, 32, TOP + height + 10),
    scale.bar(left + width / 2, TOP + height + BELOW),
  );
}
