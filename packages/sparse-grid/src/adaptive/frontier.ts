import { shifted, type Sparse } from '../indices/trie.js';
import type { Hierarchy } from './hierarchy.js';
import { KINDS, NORM, sizesOf, tailOf } from './sizes.js';

/** An index whose surplus is known, and which stands for all that lies beyond it. */
export interface Member {
  readonly id: number;
  readonly index: Sparse;
  /** By `KINDS`, its sizes with their tails. Zero for an output whose surplus is no more than noise. */
  readonly weights: Float64Array;
  /** The sizes that are no more than noise. */
  readonly noise: Float64Array;
}

/** Sums over the frontier, by `KINDS`. Noise and norms add in squares. */
export interface Totals {
  readonly open: Float64Array;
  /** Of members at the last level of a rule, which cannot be refined. */
  readonly stuck: Float64Array;
  readonly noise: Float64Array;
}

/** A surplus this much larger than the one below it shows that the centre hides it from the levels below. */
const HIDDEN_GROWTH = 4;
/** The surpluses of a smooth output fall by more than this while the degree doubles. */
const SMOOTH_DECAY = 30;

/** The active set of Gerstner and Griebel. */
export class Frontier {
  readonly active = new Map<number, Member>();
  readonly stuck: Member[] = [];
  /** Of every index, by `KINDS`. */
  readonly sizes: Float64Array[] = [];
  /** The sum of the squared gains of all indices, by which round-off reaches the result. */
  gainSquares = 1;
  /** From `direction * width + output` to the same of the directions that interact with it. */
  private readonly partners = new Map<number, Set<number>>();

  constructor(private readonly hierarchy: Hierarchy) {}

  /** Takes in the planned indices. `noiseOf` gives the size of the errors in the samples of each output. */
  absorb(noiseOf: () => readonly number[]): void {
    const { hierarchy, sizes } = this;
    const fresh: [number, Sparse][] = [];
    for (let id = sizes.length; id < hierarchy.indices.size; id++) {
      const index = hierarchy.indices.sparse(id);
      sizes.push(sizesOf(hierarchy, index, hierarchy.absorb(index)));
      if (id > 0) fresh.push([id, index]);
    }
    const noise = noiseOf();
    for (const [id, index] of fresh) this.active.set(id, this.memberOf(id, index, noise));
  }

  private memberOf(id: number, index: Sparse, noiseLevels: readonly number[]): Member {
    const { axes, indices } = this.hierarchy;
    const { directions, labels } = index;
    const gain = directions.reduce((product, direction, k) => product * axes[direction].difference(labels[k]).gain, 1);
    this.gainSquares += gain * gain;
    const lines = directions.flatMap((direction, k) => {
      const level = labels[k];
      if (level < 2) return [];
      const window = axes[direction].rule === 'clenshaw-curtis' ? 1 : Math.max(1, Math.floor(level / 3));
      const length = Math.min(level, Math.max(3, 2 * window));
      const line = Array.from(
        { length },
        (_, j) => this.sizes[indices.find(shifted(index, direction, j + 1 - length))],
      );
      return { line, window };
    });
    const sizes = this.sizes[id];
    const [weights, noise] = [0, 1].map(() => new Float64Array(sizes.length));
    sizes.forEach((size, entry) => {
      const output = Math.floor(entry / KINDS);
      if (sizes[KINDS * output + NORM] <= gain * noiseLevels[output]) noise[entry] = size;
      else
        weights[entry] = Math.max(
          size,
          ...lines.map(({ line, window }) =>
            tailOf(
              line.map((level) => level[entry]),
              window,
            ),
          ),
        );
    });
    if (directions.length === 2) this.notePartners(directions, weights);
    return { id, index, weights, noise };
  }

  private notePartners(pair: readonly number[], weights: Float64Array): void {
    const { width } = this.hierarchy;
    for (let o = 0; o < width; o++) {
      if (weights[KINDS * o + NORM] === 0) continue;
      const [first, second] = pair.map((direction) => direction * width + o);
      this.partners.set(first, (this.partners.get(first) ?? new Set<number>()).add(second));
      this.partners.set(second, (this.partners.get(second) ?? new Set<number>()).add(first));
    }
  }

  totals(): Totals {
    const [open, stuck, noise] = [0, 1, 2].map(() => new Float64Array(KINDS * this.hierarchy.width));
    const add = (sums: Float64Array, member: Member): void => {
      for (let entry = 0; entry < sums.length; entry++) {
        sums[entry] += entry % KINDS === NORM ? member.weights[entry] ** 2 : member.weights[entry];
        noise[entry] += member.noise[entry] ** 2;
      }
    };
    for (const member of this.active.values()) add(open, member);
    for (const member of this.stuck) add(stuck, member);
    const rooted = (sums: Float64Array): Float64Array =>
      sums.map((sum, entry) => (entry % KINDS === NORM ? Math.sqrt(sum) : sum));
    return { open: rooted(open), stuck: rooted(stuck), noise: noise.map(Math.sqrt) };
  }

  /** Per direction and output, the norm of the members that depend on that direction, or on one that interacts with it. */
  normsByDirection(): Float64Array {
    const { axes, width } = this.hierarchy;
    const own = new Float64Array(axes.length * width);
    for (const { index, weights, noise } of [...this.active.values(), ...this.stuck]) {
      for (const direction of index.directions) {
        for (let o = 0; o < width; o++)
          own[direction * width + o] += (weights[KINDS * o + NORM] + noise[KINDS * o + NORM]) ** 2;
      }
    }
    return own.map((square, entry) => {
      const partners = this.partners.get(entry) ?? [];
      return Math.sqrt([...partners].reduce((largest, other) => Math.max(largest, own[other]), square));
    });
  }

  private isRefined(index: Sparse): boolean {
    const id = this.hierarchy.indices.find(index);
    return id >= 0 && id < this.sizes.length && !this.active.has(id);
  }

  /**
   * The neighbours that join when a member is refined: those whose other lower neighbours are refined too. A direction in
   * which the member far outgrows the level below does not count, as for y₁² exp(y₂), which vanishes wherever y₁ = 0.
   */
  childrenOf({ id, index, weights }: Member): Sparse[] {
    const { axes, indices } = this.hierarchy;
    const guarded = index.directions.filter((direction) => {
      const below = indices.find(shifted(index, direction, -1));
      const outgrows = (size: number, entry: number): boolean =>
        entry % KINDS === NORM && weights[entry] > 0 && size > HIDDEN_GROWTH * this.sizes[below][entry];
      return below === 0 || !this.sizes[id].some(outgrows);
    });
    const children: Sparse[] = [];
    for (let direction = 0; direction < axes.length; direction++) {
      const level = index.labels[index.directions.indexOf(direction)] ?? 0;
      // The first level of each direction has the number direction + 1.
      if (
        level === axes[direction].topLevel ||
        (level === 0 && guarded.length === index.directions.length && this.active.has(direction + 1))
      )
        continue;
      const child = shifted(index, direction, 1);
      if (
        indices.find(child) < 0 &&
        guarded.every((other) => other === direction || this.isRefined(shifted(child, other, -1)))
      )
        children.push(child);
    }
    return children;
  }

  refine(member: Member, children: readonly Sparse[]): void {
    const { hierarchy } = this;
    const { directions, labels } = member.index;
    this.active.delete(member.id);
    if (directions.some((direction, k) => labels[k] === hierarchy.axes[direction].topLevel)) this.stuck.push(member);
    else hierarchy.leaveFrontier(member.index);
    for (const child of children) hierarchy.plan(child);
  }

  /**
   * The directions along which the norms of one output fall no faster than a low power of the degree. Many smooth outputs
   * start like that, so it takes more nodes to say so without other grounds.
   */
  slowDirections(output: number, noise: number, isSuspected: boolean): number[] {
    const { axes, indices } = this.hierarchy;
    const spectra = axes.map((): number[] => []);
    for (let id = 1; id < this.sizes.length; id++) {
      const square = this.sizes[id][KINDS * output + NORM] ** 2;
      for (let factor = id; factor > 0; factor = indices.parents[factor]) {
        const spectrum = spectra[indices.directions[factor]];
        spectrum[indices.labels[factor]] = Math.max(spectrum[indices.labels[factor]] ?? 0, square);
      }
    }
    return spectra.flatMap((spectrum, direction) => {
      const count = (level: number): number => axes[direction].count(level);
      const top = count(spectrum.length - 1);
      const typical = (from: number, to: number): number => {
        const window = spectrum.filter((_, level) => count(level) > from * top && count(level) <= to * top);
        return Math.sqrt(window.reduce((sum, square) => sum + square, 0) / window.length);
      };
      const last = typical(0.85, 1);
      const isSlow = spectrum.length > axes[direction].topLevel || last > typical(0.35, 0.6) / SMOOTH_DECAY;
      return top >= (isSuspected ? 13 : 25) && last > 100 * noise && isSlow ? direction : [];
    });
  }
}
