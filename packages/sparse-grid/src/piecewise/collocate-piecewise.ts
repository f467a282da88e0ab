import { checkTargets, DEFAULT_SAMPLES, firstProbes, type Names, type Targets } from '../adaptive/options.js';
import * as reasons from '../reasons.js';
import { SampleRecord } from '../adaptive/sample-record.js';
import { varianceOf } from '../chaos/expansion.js';
import { shareError, withModelError, type Estimate, type OutputEstimate } from '../estimate.js';
import { MOST_PIECE_DEGREE, type Span } from '../inputs/conditional.js';
import { toInputs, type Distribution } from '../inputs/distribution.js';
import { checkedOutcomes, evaluateAll, outputTable, type Model } from '../model.js';
import { checkOptionsGiven, runToEnd, type RunOptions } from '../run.js';
import { massOf } from '../surrogate/pieces.js';
import { Surrogate } from '../surrogate/surrogate.js';
import { allowedError, perOutput } from '../tolerance.js';
import { ElementMaker, type Element, type Witness } from './element.js';
import { mark } from './marking.js';
import { hearWitnesses } from './witnesses.js';

/** The options of `collocatePiecewise`. */
export interface PiecewiseOptions extends Pick<Targets, 'tolerance' | 'limits'> {
  /** The total degree on each piece. Default 3. */
  readonly degree?: number;
  /** Halve a piece in the direction to blame (`worst`, the default), or in `all` (Bryant et al., Algorithm 2). */
  readonly split?: 'worst' | 'all';
  /** Scattered samples that check the pieces. Default 256. */
  readonly probes?: number;
  readonly names?: Names;
}

/** The quantile function of an input that is not uniform is tabulated. */
const TABLE_ERROR = 1e-8;

function statisticsOf(elements: readonly Element[], surrogate: Surrogate, o: number): OutputEstimate {
  const [mean, variance] = [surrogate.mean[o], surrogate.variance[o]];
  const average = (term: (element: Element) => number): number =>
    elements.reduce((sum, element) => sum + massOf(element) * term(element), 0);
  const isTabulated = elements.length > 1 && surrogate.inputs.some((input) => !('uniform' in input));
  const floor = isTabulated ? TABLE_ERROR * Math.sqrt(variance) : 0;
  const error = average(({ band }) => band[o]) + floor;
  const varianceError = average(({ band, coefficients }) => {
    const distance = Math.hypot(coefficients[o] - mean, Math.sqrt(varianceOf(coefficients, band.length)[o]));
    return (band[o] + floor) * (band[o] + floor + 2 * distance);
  });
  const sobolError = surrogate.inputs.length === 1 ? 0 : shareError(variance, varianceError);
  const surrogateError = Math.sqrt(average(({ band }) => band[o] ** 2));
  return {
    mean,
    error,
    modelError: 0,
    correction: 0,
    variance,
    varianceError,
    sobolError,
    surrogateError,
    roughIn: [],
  };
}

async function* piecewiseCycles(
  model: Model,
  distributions: readonly Distribution[],
  options: PiecewiseOptions & RunOptions,
): AsyncGenerator<Estimate> {
  const { degree = 3, split = 'worst', names = {}, signal } = options;
  const limit = options.limits?.samples ?? DEFAULT_SAMPLES;
  checkTargets(options);
  if (!(Number.isInteger(degree) && degree > 0 && degree <= MOST_PIECE_DEGREE))
    throw new RangeError(`The degree is a whole number from 1 to ${MOST_PIECE_DEGREE}, not ${degree}`);
  if (split !== 'worst' && split !== 'all') throw new RangeError(`"split" is "worst" or "all", not "${split}"`);
  const inputs = toInputs(distributions);
  const probes = firstProbes({ ...options, probes: options.probes ?? 256 });
  const maker = new ElementMaker(inputs, degree, probes);
  const record = new SampleRecord();
  let elements: Element[] = [];
  let witnesses: Witness[] = [];
  let boxes: (readonly Span[])[] = [distributions.map(() => [0, 1])];
  let [samples, width] = [0, 0];
  for (;;) {
    const drafts = boxes.map((spans) => maker.draft(spans));
    const points = drafts.flatMap((draft) => draft.points);
    const outcomes = checkedOutcomes(await evaluateAll(model, points, { signal }), points, width || undefined);
    let used = 0;
    for (const draft of drafts) {
      const { element, outside } = draft.finish(outputTable(outcomes.slice(used, (used += draft.points.length))));
      elements.push(element);
      witnesses.push(...outside);
    }
    hearWitnesses(witnesses, elements, inputs);
    record.add(outcomes, samples === 0 ? probes : 0);
    samples += points.length;
    width = outcomes[0].outputs.length;

    const [modelErrors, atoms] = [record.modelErrors(), record.atoms()];
    const surrogate = Surrogate.of(
      distributions,
      elements.map((element) => ({
        ...element,
        atoms,
        band: element.band.map((size, o) => size + modelErrors[o].rms),
      })),
    );
    const outputs = modelErrors.map((modelError, o) =>
      withModelError(statisticsOf(elements, surrogate, o), modelError),
    );
    const tolerances = perOutput(options.tolerance, width);
    const unmet = outputs.findIndex(({ mean, error }, o) => error > allowedError(tolerances[o], mean));
    const state = { warnings: [], samples, outputs, surrogate };
    if (unmet < 0) return yield { ...state, status: 'converged' };
    const allowed = outputs.map(({ mean, variance }, o) =>
      allowedError(tolerances[o], Math.max(Math.abs(mean), 1e-4 * Math.sqrt(variance), 1e-300)),
    );
    const marked = mark(elements, inputs, allowed, split === 'all', (limit - samples) / maker.mostPoints);
    if (marked.size === 0) {
      const { mean, error, modelError } = outputs[unmet];
      const isZero = typeof tolerances[unmet] !== 'number' && Math.abs(mean) <= error;
      const isFull = mark(elements, inputs, allowed, split === 'all', Infinity).size > 0;
      const reason = isZero
        ? reasons.zeroMean(names, unmet)
        : isFull
          ? reasons.outOfSamples(limit)
          : reasons.belowFloor(names, unmet, modelError > 0);
      return yield { ...state, status: 'limit', reason };
    }
    yield { ...state, status: 'running' };
    elements = elements.filter((element) => !marked.has(element));
    witnesses = [...marked.keys()].flatMap((element) => element.witnesses);
    boxes = [...marked.values()].flat();
  }
}

/** A multi-element chaos: halves the inputs' ranges where polynomials fit badly. For kinks and jumps in a few inputs. */
export async function collocatePiecewise(
  model: Model,
  inputs: readonly Distribution[],
  options: PiecewiseOptions & RunOptions,
): Promise<Estimate> {
  checkOptionsGiven(options);
  return runToEnd(piecewiseCycles(model, inputs, options), options);
}
