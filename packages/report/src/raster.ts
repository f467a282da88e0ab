import { project } from './camera.js';
import type { Surface } from './data.js';

/** In pixels. Lines fade out between these lengths, so that a fine mesh does not turn black. */
const CLEAR_LENGTH = 12;
const FAINT_LENGTH = 2;
/** In pixels: how far behind the surface an edge still shows. */
const DEPTH_SLACK = 4;
/** Keeps a pixel on a shared edge from being missed by both triangles. */
const OVERLAP = -1e-3;

/** What each pixel shows of a surface. Any field on it is then drawn in a time that does not depend on the mesh. */
export class Raster {
  /** Per pixel the start of its triangle among the surface's, or -1, and the weights of that one's last two corners. */
  private readonly owners: Int32Array;
  private readonly weights: Float32Array;
  private readonly depths: Float32Array;
  private readonly screen: Float32Array;
  /** Per pixel, from 0 to 1: the darkness by the light and the outline. */
  readonly shadows: Float32Array;
  private lines: Float32Array | undefined;

  constructor(
    private readonly surface: Surface,
    readonly width: number,
    readonly height: number,
  ) {
    this.screen = project(surface, width, height);
    this.owners = new Int32Array(width * height).fill(-1);
    this.weights = new Float32Array(2 * width * height);
    this.depths = new Float32Array(width * height).fill(-Infinity);
    this.shadows = new Float32Array(width * height);
    for (let start = 0; start < surface.triangles.length; start += 3) this.fill(start);
    this.outline();
  }

  /** NaN where no triangle is. */
  sample(values: ArrayLike<number>): Float64Array {
    const { owners, weights } = this;
    const { triangles } = this.surface;
    const seen = new Float64Array(owners.length).fill(NaN);
    for (let pixel = 0; pixel < owners.length; pixel++) {
      const start = owners[pixel];
      if (start < 0) continue;
      const first = values[triangles[start]];
      seen[pixel] =
        first +
        weights[2 * pixel] * (values[triangles[start + 1]] - first) +
        weights[2 * pixel + 1] * (values[triangles[start + 2]] - first);
    }
    return seen;
  }

  /** Per pixel, from 0 to 1: how much of it the edges cover. */
  edges(): Float32Array {
    if (this.lines) return this.lines;
    const lines = (this.lines = new Float32Array(this.owners.length));
    const { edges = [] } = this.surface;
    const { screen } = this;
    for (let first = 0, last = 0; first < edges.length; first = last += 2) {
      // Edges that follow one another are one line, such as the curved side of a cell.
      while (edges[last + 2] === edges[last + 1]) last += 2;
      let length = 0;
      for (let k = first; k <= last; k += 2) {
        const from = 3 * edges[k];
        const to = 3 * edges[k + 1];
        length += Math.max(Math.abs(screen[to] - screen[from]), Math.abs(screen[to + 1] - screen[from + 1]));
      }
      const strength = Math.min(1, (length - FAINT_LENGTH) / (CLEAR_LENGTH - FAINT_LENGTH));
      for (let k = first; strength > 0 && k <= last; k += 2)
        this.trace(3 * edges[k], 3 * edges[k + 1], strength, lines);
    }
    return lines;
  }

  private fill(start: number): void {
    const { screen, width, depths, surface } = this;
    const a = 3 * surface.triangles[start];
    const b = 3 * surface.triangles[start + 1];
    const c = 3 * surface.triangles[start + 2];
    const left = Math.max(0, Math.ceil(Math.min(screen[a], screen[b], screen[c]) - 0.5));
    const right = Math.min(width - 1, Math.max(screen[a], screen[b], screen[c]) - 0.5);
    const top = Math.max(0, Math.ceil(Math.min(screen[a + 1], screen[b + 1], screen[c + 1]) - 0.5));
    const bottom = Math.min(this.height - 1, Math.max(screen[a + 1], screen[b + 1], screen[c + 1]) - 0.5);
    const bx = screen[b] - screen[a];
    const by = screen[b + 1] - screen[a + 1];
    const bz = screen[b + 2] - screen[a + 2];
    const cx = screen[c] - screen[a];
    const cy = screen[c + 1] - screen[a + 1];
    const cz = screen[c + 2] - screen[a + 2];
    const area = bx * cy - by * cx;
    if (left > right || top > bottom || area === 0) return;
    const shadow = surface.dimension === 3 ? shadowOf((by * cz - bz * cy) / area, (bz * cx - bx * cz) / area) : 0;
    for (let row = top; row <= bottom; row++) {
      const y = row + 0.5 - screen[a + 1];
      for (let column = left; column <= right; column++) {
        const x = column + 0.5 - screen[a];
        const second = (x * cy - y * cx) / area;
        const third = (bx * y - by * x) / area;
        if (second < OVERLAP || third < OVERLAP || 1 - second - third < OVERLAP) continue;
        const pixel = row * width + column;
        const depth = screen[a + 2] + second * bz + third * cz;
        if (depth <= depths[pixel]) continue;
        depths[pixel] = depth;
        this.owners[pixel] = start;
        this.weights[2 * pixel] = second;
        this.weights[2 * pixel + 1] = third;
        this.shadows[pixel] = shadow;
      }
    }
  }

  /** Darkens the pixels beside the background, or before something far behind. */
  private outline(): void {
    const { width, height, depths, shadows } = this;
    for (let row = 0, pixel = 0; row < height; row++)
      for (let column = 0; column < width; column++, pixel++) {
        const isRim = row === 0 || column === 0 || row === height - 1 || column === width - 1;
        const farthest = isRim
          ? -Infinity
          : Math.min(depths[pixel - 1], depths[pixel + 1], depths[pixel - width], depths[pixel + width]);
        if (depths[pixel] - farthest > 3 * DEPTH_SLACK) shadows[pixel] = 0.85;
      }
  }

  /** Each step along the longer axis is shared between the two nearest pixels. */
  private trace(from: number, to: number, strength: number, lines: Float32Array): void {
    const { screen, width, height, depths } = this;
    const along = Math.abs(screen[to] - screen[from]) >= Math.abs(screen[to + 1] - screen[from + 1]) ? 0 : 1;
    const span = screen[to + along] - screen[from + along];
    if (span === 0) return;
    const last = Math.max(screen[from + along], screen[to + along]) - 0.5;
    for (let step = Math.ceil(last - Math.abs(span)); step <= last; step++) {
      const share = (step + 0.5 - screen[from + along]) / span;
      const aside = screen[from + 1 - along] + share * (screen[to + 1 - along] - screen[from + 1 - along]) - 0.5;
      const depth = screen[from + 2] + share * (screen[to + 2] - screen[from + 2]);
      for (let near = Math.floor(aside); near < aside + 1; near++) {
        const column = along === 0 ? step : near;
        const row = along === 0 ? near : step;
        const pixel = row * width + column;
        if (column < 0 || column >= width || row < 0 || row >= height || depth < depths[pixel] - DEPTH_SLACK) continue;
        lines[pixel] = Math.max(lines[pixel], strength * (1 - Math.abs(near - aside)));
      }
    }
  }
}

/** Of a plane with the normal (x, y, 1), lit from the upper left. It is faint, so that the colours can still be read. */
const shadowOf = (x: number, y: number): number =>
  0.4 * (1 - Math.max(0, (0.7 - 0.35 * x - 0.62 * y) / Math.hypot(x, y, 1)));
