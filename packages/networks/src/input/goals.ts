import { compile, differentiate, type Kernel, type Scalar, type Scope } from '@x/expr';
import { add, multiply, nodesOf, rewrite, sum, switchOf, variable, variablesOf, ZERO } from '@x/expr/internal';
import type { Probe } from './probes.js';
import { refuse } from './quantities.js';
import { describeTime } from './units.js';

/** One number taken from the history of a formula. Goals are formulas of these. */
export interface Reduction {
  readonly kind: 'integral' | 'instant' | 'min' | 'max';
  /** Of an instant. */
  readonly time: number;
  readonly formula: Scalar;
  /** Whether waves in the state matter to it: not to an integral that is linear in the state. */
  readonly hearsWaves: boolean;
  /** The first goal that uses it. */
  readonly goal: string;
  /** The numbers of the probes that it reads. */
  readonly probes: readonly number[];
  /** From the time and those probes to the formula, and to its derivatives by them. */
  readonly value: Kernel;
  readonly gradient: Kernel;
  /** Of an integral with kinks or jumps in the state: to the formula, and to the `count` values that say which branch holds. */
  readonly switching: { readonly kernel: Kernel; readonly count: number } | undefined;
}

export interface Goals {
  readonly names: readonly string[];
  readonly probes: readonly Probe[];
  readonly reductions: readonly Reduction[];
  /** All goals, from the values of the reductions. */
  readonly combine: (values: ArrayLike<number>) => Float64Array;
}

const KINDS = { overTime: 'integral', minOverTime: 'min', maxOverTime: 'max' } as const;

/** A sum of integrals becomes one, which needs one adjoint and whose errors may cancel. */
function withIntegralsMerged(goal: Scalar): Scalar {
  const terms = variablesOf([goal]).flatMap((leaf) => {
    const factor = differentiate(goal, leaf);
    const isPlain = leaf.variable.kind === 'overTime' && factor.value !== undefined;
    return isPlain && isAdditive(goal, leaf) ? [{ leaf, term: multiply(factor, leaf.variable.operand) }] : [];
  });
  if (terms.length < 2) return goal;
  const [rest] = rewrite([goal], (node) => (terms.some(({ leaf }) => leaf === node) ? ZERO : undefined));
  return add(rest, variable({ kind: 'overTime', operand: sum(terms.map(({ term }) => term)) }));
}

/** A constant derivative does not rule out a condition on the leaf. */
function isAdditive(node: Scalar, leaf: Scalar): boolean {
  if (node === leaf || !variablesOf([node]).some((other) => other === leaf)) return true;
  const isLinear = ['add', 'subtract', 'negate', 'multiply', 'divide'].includes(node.operation);
  return isLinear && node.operands.every((operand) => isAdditive(operand, leaf));
}

const isLinearIn = (formula: Scalar, probe: Scalar, probes: ReadonlyMap<Scalar, Probe>): boolean =>
  isAdditive(formula, probe) && !variablesOf([differentiate(formula, probe)]).some((leaf) => probes.has(leaf));

function readGoal(scope: Scope, name: string, text: string, isTransient: boolean): Scalar {
  const path = ['goals', name];
  const goal = scope.scalar(text, path);
  if (!isTransient) return variable({ kind: 'atEnd', operand: goal });
  for (const { variable: leaf } of variablesOf([goal])) {
    if (!('operand' in leaf))
      refuse(
        path,
        `${leaf.kind === 'parameter' ? leaf.name : 't'} varies in time, but a goal must be one number`,
        'Put it inside overTime(…), atEnd(…), atTime(…, seconds), minOverTime(…) or maxOverTime(…).',
      );
    if (variablesOf([leaf.operand]).some((inner) => 'operand' in inner.variable))
      refuse(path, 'One reduction over time stands inside another', 'Move it out, as in overTime(a) - atEnd(a).');
  }
  return withIntegralsMerged(goal);
}

export function readGoals(
  scope: Scope,
  texts: Readonly<Record<string, string>>,
  known: ReadonlyMap<Scalar, Probe>,
  [start, end]: readonly number[],
): Goals {
  const names = Object.keys(texts);
  if (names.length === 0) refuse(['goals'], 'There is no goal', 'Name one, such as pressure(node).');
  const roots = names.map((name) => readGoal(scope, name, texts[name], end > start));
  const leaves = variablesOf(roots);
  const used: Scalar[] = variablesOf(roots, true).filter((leaf) => known.has(leaf));
  const reductions = leaves.map((leaf): Reduction => {
    const meaning = leaf.variable as { kind: string; operand: Scalar; time?: number };
    const { operand: formula, time = end } = meaning;
    const goal = names[roots.findIndex((root) => variablesOf([root]).includes(leaf))];
    if (time < start || time > end)
      refuse(['goals', goal], `The time ${describeTime(time)} lies outside the run`, 'atTime takes seconds.');
    const own = variablesOf([formula]).filter((inner) => known.has(inner));
    const inputs = [variable({ kind: 'time' }), ...own];
    const derivatives = own.map((probe) => differentiate(formula, probe));
    const switches = (meaning.kind === 'overTime' ? nodesOf([formula]) : [])
      .flatMap((node) => switchOf(node) ?? [])
      .filter((node) => variablesOf([node]).some((inner) => known.has(inner)));
    return {
      kind: Object.hasOwn(KINDS, meaning.kind) ? KINDS[meaning.kind as keyof typeof KINDS] : 'instant',
      time,
      formula,
      hearsWaves: meaning.kind !== 'overTime' || !own.every((probe) => isLinearIn(formula, probe, known)),
      goal,
      probes: own.map((probe) => used.indexOf(probe)),
      value: compile([formula], inputs),
      gradient: compile(derivatives, inputs),
      switching:
        switches.length > 0 ? { kernel: compile([formula, ...switches], inputs), count: switches.length } : undefined,
    };
  });
  const kernel = compile(roots, leaves);
  return {
    names,
    probes: used.map((leaf) => known.get(leaf) as Probe),
    reductions,
    combine(values) {
      const goals = new Float64Array(names.length);
      kernel(1, Float64Array.from(values), new Float64Array(), goals);
      return goals;
    },
  };
}
