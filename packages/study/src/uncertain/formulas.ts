import { compile, type Scalar } from '@x/expr';
import { nodesOf, variable, variablesOf } from '@x/expr/internal';

const SWITCHES = new Set(['abs', 'sign', 'floor', 'min', 'max', 'less', 'equal', 'atan2']);
const ENTRY = /^output\[(\d+)\]$/;

/** Expressions of the parameters and of a model's outputs, which appear in them as `output[k]`. */
export class Formulas {
  /** The outputs that they use. */
  readonly used: readonly number[];
  /** Whether no operation in them has a kink or a jump. */
  readonly smooth: boolean;
  private readonly kernel: ReturnType<typeof compile>;
  private readonly inputs: Float64Array;
  private readonly values: Float64Array;
  private readonly none = new Float64Array();

  constructor(roots: readonly Scalar[], parameters: readonly string[]) {
    const entries = variablesOf(roots).flatMap(
      (node) => (node.variable.kind === 'parameter' && ENTRY.exec(node.variable.name)?.[1]) || [],
    );
    this.used = entries.map(Number).sort((a, b) => a - b);
    this.smooth = !nodesOf(roots).some(({ operation }) => SWITCHES.has(operation));
    const names = [...parameters, ...this.used.map((k) => `output[${k}]`)];
    this.kernel = compile(
      roots,
      names.map((name) => variable({ kind: 'parameter', name })),
    );
    this.inputs = new Float64Array(names.length);
    this.values = new Float64Array(roots.length);
  }

  /** `outputs` holds the used ones alone. The next call overwrites the result. */
  at(point: ArrayLike<number>, outputs: ArrayLike<number> = this.none): Float64Array {
    const { inputs, values } = this;
    for (let k = 0; k < point.length; k++) inputs[k] = point[k];
    for (let k = 0; k < outputs.length; k++) inputs[point.length + k] = outputs[k];
    this.kernel(1, inputs, this.none, values);
    return values;
  }
}
