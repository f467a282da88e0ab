import { interpolateRdBu, interpolateViridis, interpolateYlGnBu, interpolateYlOrRd } from 'd3-scale-chromatic';
import type { Field } from './data.js';
import { digitsFor, label, shortNumber } from './drawing.js';
import { tag, type Content } from './markup.js';

/** Bands show the level lines and compress well. An odd number has one for zero. */
export const BANDS = 31;
export const COLOUR_BAR_HEIGHT = 40;
const BAND_WIDTH = 10;

type Kind = NonNullable<Field['scale']> | 'positive';

export const isLogarithmic = (kind: Kind): boolean => kind === 'log' || kind === 'sizes';

const RAMPS: Record<Kind, (share: number) => string> = {
  linear: interpolateViridis,
  signed: (share) => interpolateRdBu(1 - share),
  positive: (share) => interpolateRdBu((1 - share) / 2),
  log: (share) => interpolateYlOrRd(0.9 * share * share),
  sizes: (share) => interpolateYlGnBu(0.75 * (1 - share)),
};

function channelsOf(colour: string): number[] {
  if (colour.startsWith('#')) return [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
  return Array.from(colour.match(/\d+/g) ?? [], Number);
}

export class ColourScale {
  /** Red, green and blue of each band. */
  readonly colours: readonly (readonly number[])[];
  private readonly isLog: boolean;
  private readonly start: number;
  private readonly span: number;

  /** `isCut` tells for each end whether values lie beyond it. */
  constructor(
    kind: Kind,
    private readonly range: readonly [number, number],
    private readonly isCut: readonly [boolean, boolean] = [false, false],
  ) {
    this.colours = Array.from({ length: BANDS }, (_, band) => channelsOf(RAMPS[kind]((band + 0.5) / BANDS)));
    this.isLog = isLogarithmic(kind);
    const [start, end] = this.isLog ? range.map(Math.log) : range;
    this.start = start;
    // Round-off is no pattern.
    this.span = end - start > 1e-11 * Math.max(-start, end, this.isLog ? 1 : 0) ? end - start : 0;
  }

  bandOf(value: number): number {
    if (this.span === 0) return BANDS >> 1;
    const share = ((this.isLog ? Math.log(Math.max(value, 0)) : value) - this.start) / this.span;
    return Math.max(0, Math.min(BANDS - 1, Math.floor(BANDS * share)));
  }

  fill(band: number): string {
    return `rgb(${this.colours[band].join()})`;
  }

  bar(centre: number, y: number): Content {
    const [low, high] = this.range;
    if (!(low <= high)) return label(this.isLog ? 'No positive values' : 'No finite values', centre, y + 14, 'middle');
    if (this.span === 0) return label(`${shortNumber(high, 6)} everywhere`, centre, y + 14, 'middle');
    const half = (BANDS * BAND_WIDTH) / 2;
    const digits = digitsFor(low, high);
    const middle = this.isLog ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    const end = (value: number): string =>
      shortNumber(!this.isLog && Math.abs(value) < 1e-9 * (high - low) ? 0 : value, digits);
    return [
      tag(
        'g',
        { 'shape-rendering': 'crispEdges' },
        this.colours.map((_, band) =>
          tag('rect', {
            x: centre - half + band * BAND_WIDTH,
            y,
            width: BAND_WIDTH,
            height: 10,
            fill: this.fill(band),
          }),
        ),
      ),
      label(`${this.isCut[0] ? '≤ ' : ''}${end(low)}`, centre - half, y + 25, 'middle'),
      label(end(middle), centre, y + 25, 'middle'),
      label(`${this.isCut[1] ? '≥ ' : ''}${end(high)}`, centre + half, y + 25, 'middle'),
    ];
  }
}
