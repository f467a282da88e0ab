import type { Path, Scalar } from '@x/expr';
import { functionOfTime } from '@x/expr/internal';

/** A schedule in SI units: linear between its times and constant outside them. */
export class Signal {
  private readonly values: Float64Array;
  private readonly functions: readonly ((time: number) => number)[] | undefined;

  constructor(
    /** Where the problem states it. */
    readonly path: Path,
    readonly formulas: readonly Scalar[],
    /** None for a single formula. */
    readonly times: readonly number[] = [],
    private readonly factor = 1,
  ) {
    this.values = Float64Array.from(formulas, ({ value }) => value ?? NaN);
    this.functions = this.values.some(Number.isNaN) ? formulas.map(functionOfTime) : undefined;
  }

  /** It shares the formulas, which are then searched for kinks only once. */
  scaled(factor: number): Signal {
    return new Signal(this.path, this.formulas, this.times, factor * this.factor);
  }

  at(time: number): number {
    const { times } = this;
    let [low, high] = [0, times.length - 1];
    if (high <= 0 || time <= times[0]) return this.entry(0, time);
    if (time >= times[high]) return this.entry(high, time);
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (times[middle] <= time) low = middle;
      else high = middle;
    }
    const first = this.entry(low, time);
    return first + ((this.entry(high, time) - first) * (time - times[low])) / (times[high] - times[low]);
  }

  private entry(k: number, time: number): number {
    return this.factor * (this.functions ? this.functions[k](time) : this.values[k]);
  }
}
