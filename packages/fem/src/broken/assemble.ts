import type { Jet } from '@x/expr/internal';
import { TABLE_PADDING } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import type { Term } from '../problem/terms.js';
import type { BlockMatrix } from './block-matrix.js';
import { withRoom } from './cell-view.js';
import type { BrokenContext } from './inputs.js';
import { addProduct, paddedToThree } from './product.js';
import type { Site } from './sites.js';
import { sweep } from './sweep.js';

/** Hands each site's share of the term to `take`, with the cell across it or else its own. */
export function forEachShare(
  term: Term,
  context: BrokenContext,
  take: (site: Site, share: number, other: number) => void,
  options?: Parameters<typeof sweep>[4],
): void {
  sweep(
    term,
    'value',
    context,
    (_, views) => (site, out) => {
      let share = 0;
      for (let q = 0; q < views[0].count; q++) share += out[q];
      take(site, share, site.face === undefined ? site.cell : views[1].cell);
    },
    options,
  );
}

export function integrateBroken(term: Term, context: BrokenContext): { value: number; magnitude: number } {
  let [value, magnitude] = [0, 0];
  forEachShare(term, context, (_, share) => {
    value += share;
    magnitude += Math.abs(share);
  });
  return { value, magnitude };
}

/** Adds `factor` times the term's derivative along each mode of the test functions, or of the fields. */
export function addBrokenVector(
  term: Term,
  context: BrokenContext,
  by: Jet['kind'],
  factor: number,
  vector: Float64Array,
): void {
  const { space } = context;
  if (factor === 0) return;
  sweep(term, by, context, ({ jets }, views) => {
    const targets = jets.map(([{ field, component, axes, across }]) => ({
      c: space.numberOf(field, component),
      axis: axes[0],
      view: views[across ? 1 : 0],
    }));
    return (_, out) => {
      for (let k = 0; k < targets.length; k++) {
        const { c, axis, view } = targets[k];
        const { cell, count, stride } = view;
        const table = view.table(axis);
        const first = space.start(cell, c);
        const size = space.count(cell, c);
        for (let q = 0; q < count; q++) {
          const weight = factor * out[k * count + q];
          if (weight !== 0) for (let i = 0, t = q * stride; i < size; i++) vector[first + i] += weight * table[t + i];
        }
      }
    };
  });
}

/** The couplings of one test component with one trial component, by the test function's derivative. */
interface Block {
  readonly test: Jet;
  readonly trial: Jet;
  readonly rows: Map<number | undefined, { readonly axis: number | undefined; readonly output: number }[]>;
}

function blocksOf(jets: readonly (readonly Jet[])[]): Block[] {
  const blocks = new Map<string, Block>();
  jets.forEach(([test, trial], output) => {
    const key = JSON.stringify([test, trial].map(({ field, component, across }) => [field, component, across]));
    const { rows } = memo(blocks, key, (): Block => ({ test, trial, rows: new Map() }));
    memo(rows, test.axes[0], () => []).push({ axis: trial.axes[0], output });
  });
  return [...blocks.values()];
}

/** Adds the term's Jacobian, with a row per test function. */
export function addBrokenMatrix(term: Term, context: BrokenContext, matrix: BlockMatrix): void {
  const { space } = context;
  let [weighted, entries]: Float64Array[] = [new Float64Array(0), new Float64Array(0)];
  sweep(term, 'matrix', context, ({ jets }, views) => {
    const blocks = blocksOf(jets).map(({ test, trial, rows }) => ({
      rows: [...rows],
      sides: [test, trial].map(({ field, component, across }) => ({
        c: space.numberOf(field, component),
        view: views[across ? 1 : 0],
      })),
    }));
    return (_, out) => {
      const { count } = views[0];
      for (const {
        rows,
        sides: [test, trial],
      } of blocks) {
        const height = space.count(test.view.cell, test.c);
        const width = space.count(trial.view.cell, trial.c);
        const stride = paddedToThree(width);
        entries = withRoom(entries, paddedToThree(height) * stride).fill(0, 0, paddedToThree(height) * stride);
        weighted = withRoom(weighted, count * width + TABLE_PADDING);
        for (const [testAxis, trials] of rows) {
          weighted.fill(0, 0, count * width);
          for (const { axis, output } of trials)
            addWeighted(trial.view.table(axis), trial.view.stride, out, output * count, count, width, weighted);
          addProduct(test.view.table(testAxis), height, weighted, width, count, entries, stride, test.view.stride);
        }
        matrix.add(test.view.cell, test.c, trial.view.cell, trial.c, entries, stride);
      }
    };
  });
}

function addWeighted(
  table: Float64Array,
  stride: number,
  weights: Float64Array,
  start: number,
  count: number,
  width: number,
  out: Float64Array,
): void {
  for (let q = 0; q < count; q++) {
    const weight = weights[start + q];
    for (let j = 0, e = q * width, t = q * stride; j < width; j++) out[e + j] += weight * table[t + j];
  }
}
