import { adaptByProducts, type ProductCycle, type ProductOptions } from '@x/stochastic';
import { asInThePaper, SETUPS, type Setup } from './setups.js';

export function cyclesUpTo(setup: Setup, dofs: number, options?: ProductOptions): ProductCycle[] {
  const cycles: ProductCycle[] = [];
  for (const cycle of adaptByProducts(asInThePaper(setup), options))
    if (cycles.push(cycle) && cycle.dofs >= dofs) break;
  return cycles;
}

type Numbers = Pick<ProductCycle, 'points' | 'dofs' | 'discrete' | 'value' | 'product'>;

const histories = new Map<string, Numbers[]>();

/** Two parts of the study read the same runs. */
function historyOf(setup: number, dofs: number, rule: ProductOptions['rule']): Numbers[] {
  const key = [setup, dofs, rule].join();
  const cycles =
    histories.get(key) ??
    cyclesUpTo(SETUPS[setup], dofs, { rule }).map(({ points, dofs, discrete, value, product }) => ({
      points,
      dofs,
      discrete,
      value,
      product,
    }));
  histories.set(key, cycles);
  return cycles;
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The slope of the least-squares line through the logarithms. */
export function rateOf(cycles: readonly Numbers[], read: (cycle: Numbers) => number): number {
  const [xs, ys] = [cycles.map(({ dofs }) => Math.log(dofs)), cycles.map((cycle) => Math.log(read(cycle)))];
  const centred = xs.map((x) => x - mean(xs));
  return mean(centred.map((x, k) => x * ys[k])) / mean(centred.map((x) => x * x));
}

/** The curves of Figures 2 and 3, at every third cycle. */
export function cycleTable(dofs: number): string[][] {
  const rows = SETUPS.flatMap((setup, k) =>
    historyOf(k, dofs, 'clenshaw-curtis')
      .filter((_, j, { length }) => (length - 1 - j) % 3 === 0)
      .map(({ dofs: size, product, value }) => [
        String(k + 1),
        String(size),
        ...[product, Math.abs(value - setup.reference)].map((figure) => figure.toExponential(1)),
      ]),
  );
  return [['setup', 'unknowns', 'estimate', 'error'], ...rows];
}

/** Figures 2 and 3 in numbers. The first third of the cycles is left out. */
export function figures(dofs: number, rule: ProductOptions['rule']): string[][] {
  const rows = SETUPS.map((setup, k) => {
    const all = historyOf(k, dofs, rule);
    const cycles = all.slice(Math.floor(all.length / 3));
    const last = cycles[cycles.length - 1];
    const errorOf = (value: number): number => Math.abs(value - setup.reference);
    const largestRise = (key: 'discrete' | 'value'): string =>
      Math.max(...cycles.slice(1).map((cycle, j) => errorOf(cycle[key]) / errorOf(cycles[j][key]))).toFixed(2);
    return [
      String(k + 1),
      String(last.points),
      String(last.dofs),
      last.product.toExponential(1),
      errorOf(last.value).toExponential(1),
      rateOf(cycles, ({ product }) => product).toFixed(2),
      largestRise('discrete'),
      largestRise('value'),
      mean(cycles.map(({ product, value }) => product / errorOf(value))).toFixed(1),
      String(setup.effectivity),
    ];
  });
  return [
    [
      'setup',
      'points',
      'unknowns',
      'estimate',
      'error',
      'rate',
      'largest rise: plain',
      'corrected',
      'effectivity',
      'paper',
    ],
    ...rows,
  ];
}
