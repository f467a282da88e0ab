import type { Outcome, Runner } from '@x/runner';

interface Memory extends Runner {
  readonly known: ReadonlyMap<string, Outcome>;
  /** While it holds, the model is asked for no more accuracy than it has been so far. */
  holdTolerance(isHeld: boolean): void;
}

/** Keeps the samples of a run, so that a second pass for its probabilities repeats none. */
export function remembering(runner: Runner): Memory {
  const known = new Map<string, Outcome>();
  let [tightest, least] = [Infinity, 0];
  return {
    known,
    holdTolerance(isHeld) {
      least = isHeld && tightest < Infinity ? tightest : 0;
    },
    async evaluate(points, given) {
      const options =
        given?.tolerance === undefined ? given : { ...given, tolerance: Math.max(given.tolerance, least) };
      tightest = Math.min(tightest, options?.tolerance ?? Infinity);
      const keys = points.map((point) => `${options?.tolerance} ${point.join()}`);
      const missing = [...keys.keys()].filter((k) => !known.has(keys[k]));
      const outcomes = await runner.evaluate(
        missing.map((k) => points[k]),
        options,
      );
      missing.forEach((k, place) => known.set(keys[k], outcomes[place]));
      return keys.map((key) => known.get(key) as Outcome);
    },
    close: () => runner.close(),
  };
}
