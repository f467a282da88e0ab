import { checkSamples } from '../../checks.js';
import { closedError, RunnerError, SampleError } from '../../errors.js';
import { countMismatch } from '../../outcome.js';
import type { EvaluateOptions, Outcome, Runner } from '../../types.js';
import { contentKey, sha256 } from '../content-key.js';
import { CheckpointFile } from './file.js';

/** The options of `withCheckpoint`. */
export interface CheckpointOptions {
  readonly directory: string;
  /** Everything that the outputs depend on, besides values, tolerance and setting, as JSON data. */
  readonly problem: unknown;
}

/**
 * Writes each sample to a file as it finishes, and evaluates none that is there. `reused` counts the samples taken from
 * earlier runs. Closing the result closes `runner`.
 */
export async function withCheckpoint(
  runner: Runner,
  { directory, problem }: CheckpointOptions,
): Promise<Runner & { readonly reused: number }> {
  // All models without one would share a file, and be given each other's samples.
  if (problem === undefined)
    throw new RunnerError('The checkpoint has no "problem".', 'Give a name or data that tell this model from others.');
  const known = new Map<string, Outcome>();
  const file = await CheckpointFile.open(directory, contentKey(problem), ({ values, tolerance, setting, outcome }) =>
    known.set(keyOf(values, tolerance, setting), outcome),
  );
  const unused = new Set(known.values());
  const inherited = unused.size;
  let outputCount: number | undefined;
  let closing: Promise<void> | undefined;

  async function evaluate(points: readonly (readonly number[])[], options: EvaluateOptions = {}): Promise<Outcome[]> {
    const { tolerance, signal } = options;
    const setting = options.setting === undefined ? undefined : sha256(options.setting);
    if (closing) throw closedError();
    signal?.throwIfAborted();
    checkSamples(points, tolerance);
    const outcomes = new Array<Outcome>(points.length);
    const deliver = (index: number, outcome: Outcome): void => {
      outcomes[index] = outcome;
      options.onSample?.(index, outcome);
    };
    const indicesByKey = new Map<string, number[]>();
    points.forEach((point, index) => {
      const key = keyOf(point, tolerance, setting);
      const outcome = known.get(key);
      if (outcome) {
        unused.delete(outcome);
        deliver(index, outcome);
      } else if (!indicesByKey.get(key)?.push(index)) indicesByKey.set(key, [index]);
    });
    const missing = [...indicesByKey];
    const missingPoints = missing.map(([, [index]]) => points[index]);
    const onSample = (position: number, outcome: Outcome): void => {
      const [key, indices] = missing[position];
      file.append({ values: missingPoints[position], tolerance, setting, outcome });
      known.set(key, outcome);
      for (const index of indices) deliver(index, outcome);
    };
    if (missing.length > 0) await runner.evaluate(missingPoints, { ...options, onSample });
    if (setting !== undefined) return outcomes;
    outcomes.forEach(({ outputs }, index) => {
      outputCount ??= outputs.length;
      if (outputs.length === outputCount) return;
      const reason = `${countMismatch(outputs.length, outputCount)}; if the model has changed, remove ${file.path}`;
      throw new SampleError([...points[index]], 1, reason);
    });
    return outcomes;
  }

  return {
    evaluate,
    close: () => (closing ??= runner.close().finally(() => file.close())),
    get reused() {
      return inherited - unused.size;
    },
  };
}

/** The bits of the numbers as a string, which is shorter and quicker to make than their digits. */
function keyOf(values: readonly number[], tolerance: number | undefined, setting = ''): string {
  const bytes = Buffer.allocUnsafe(8 * (values.length + 1));
  let offset = bytes.writeDoubleLE(tolerance ?? -1);
  for (const value of values) offset = bytes.writeDoubleLE(value, offset);
  return bytes.toString('latin1') + setting;
}
