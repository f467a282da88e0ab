/** One sample, with what a model knows about it. */
export interface Outcome {
  readonly outputs: ArrayLike<number>;
  /** The model's own error bar of each output. */
  readonly errors?: ArrayLike<number>;
  /** What the sample cost, in any unit. */
  readonly work?: number;
}

/** What a model gives at one point: its only output, all of them, or an `Outcome`. */
export type Answer = number | ArrayLike<number> | Outcome;

/** A function of the inputs' values, or something that evaluates many points at once, such as a runner of `@x/runner`. */
export type Model =
  | ((point: number[], tolerance: number) => Answer | Promise<Answer>)
  | { evaluate(points: number[][], options: { tolerance?: number; signal?: AbortSignal }): Promise<readonly Answer[]> };

function toOutcome(answer: Answer): Outcome {
  if (typeof answer !== 'object' || answer === null) return { outputs: [answer] };
  return 'outputs' in answer ? answer : { outputs: answer };
}

const LARGEST_OUTPUT = 1e150;

/** Throws unless there is one answer per point, each with the same number of finite outputs. */
export function checkedOutcomes(
  answers: ArrayLike<Answer>,
  points: readonly (readonly number[])[],
  width?: number,
): Outcome[] {
  if (answers?.length !== points.length)
    throw new RangeError(`There are ${points.length} points, but ${answers?.length} answers`);
  return Array.from(answers, (answer, k) => {
    const outcome = toOutcome(answer);
    const { outputs, errors } = outcome;
    const fault = (what: string): RangeError => new RangeError(`At [${points[k].join(', ')}] the model gives ${what}`);
    width ??= outputs.length;
    if (!(outputs.length > 0)) throw fault('no number');
    if (outputs.length !== width) throw fault(`${outputs.length} outputs, but elsewhere ${width}`);
    for (let o = 0; o < width; o++) {
      if (!Number.isFinite(outputs[o])) throw fault(`${outputs[o]} as output ${o}`);
      if (Math.abs(outputs[o]) > LARGEST_OUTPUT)
        throw fault(`${outputs[o]} as output ${o}, whose square would overflow`);
      if (errors && !(errors[o] >= 0 && Number.isFinite(errors[o])))
        throw fault(`${errors[o]} as the error of output ${o}`);
    }
    return outcome;
  });
}

/** A function is called for one point after the other. Without a tolerance it gets 0, for as exact as it can be. */
export async function evaluateAll(
  model: Model,
  points: number[][],
  options: { tolerance?: number; signal?: AbortSignal } = {},
): Promise<readonly Answer[]> {
  if (typeof model !== 'function') return model.evaluate(points, options);
  const answers: Answer[] = [];
  for (const point of points) {
    options.signal?.throwIfAborted();
    const given = model(point.slice(), options.tolerance ?? 0);
    const answer = typeof given === 'object' ? await given : given;
    // The function may answer in the same array each time.
    if (typeof answer === 'number') answers.push(answer);
    else {
      const { outputs, errors, work } = toOutcome(answer);
      answers.push({ outputs: Array.from(outputs), errors: errors && Array.from(errors), work });
    }
  }
  return answers;
}

/** One row per outcome. */
export function outputTable(outcomes: readonly Outcome[]): Float64Array {
  const width = outcomes[0]?.outputs.length ?? 0;
  const table = new Float64Array(outcomes.length * width);
  outcomes.forEach(({ outputs }, k) => table.set(outputs, k * width));
  return table;
}
