import { compile, differentiate, type Kernel, type Scalar } from '@x/expr';
import { multiply, variablesOf, type Jet, type VariableNode } from '@x/expr/internal';
import { memo } from '../memo.js';
import { couplingsOf, type Coupling } from '../problem/structure.js';
import { jetsOf, type JetNode } from '../problem/symbols.js';
import { pullBack, type Setting } from './pull-back.js';

/** Formulas on the reference cell, with the inputs that they read. */
export interface Program {
  readonly outputs: readonly Scalar[];
  readonly varying: readonly JetNode[];
  readonly uniform: readonly VariableNode[];
}

/** Output k multiplies the reference jet k. */
export interface VectorProgram extends Program {
  readonly jets: readonly Jet[];
}

/** Output k is the coefficient of coupling k. */
export interface MatrixProgram extends Program {
  readonly couplings: readonly Coupling[];
}

const keyOf = ({ support, dimension, fromInside }: Setting): string => `${support} ${dimension} ${fromInside}`;

const isJet = (node: VariableNode): node is JetNode => node.variable.kind === 'field' || node.variable.kind === 'test';

function programOf(outputs: readonly Scalar[]): Program {
  const variables = variablesOf(outputs);
  const varying = variables.filter(isJet);
  const uniform = variables.filter((node) => !isJet(node));
  return { outputs, varying, uniform };
}

const kernels = new WeakMap<Program, Kernel>();

export const kernelOf = (program: Program): Kernel =>
  memo(kernels, program, () => compile(program.outputs, program.varying, program.uniform));

/** Generates a program once per integrand and setting, from the integrand's density on the reference cell. */
function generator<P extends Program>(generate: (density: Scalar) => P): (integrand: Scalar, setting: Setting) => P {
  const programs = new WeakMap<Scalar, Map<string, P>>();
  return (integrand, setting) =>
    memo(
      memo(programs, integrand, () => new Map<string, P>()),
      keyOf(setting),
      () => {
        const { nodes, measure } = pullBack([integrand], setting);
        return generate(multiply(measure, nodes[0]));
      },
    );
}

function vectorGenerator(kind: Jet['kind']): (integrand: Scalar, setting: Setting) => VectorProgram {
  return generator((density) => {
    const jets = jetsOf(density, kind);
    return { ...programOf(jets.map((by) => differentiate(density, by))), jets: jets.map((node) => node.variable) };
  });
}

export const valueProgram = generator((density) => programOf([density]));
export const vectorPrograms = { test: vectorGenerator('test'), field: vectorGenerator('field') };

export const matrixProgram = generator((density): MatrixProgram => {
  const couplings = couplingsOf(density);
  return { ...programOf(couplings.map((coupling) => coupling.coefficient)), couplings };
});

const samplers = new WeakMap<Scalar, Map<string, Program>>();

/** Evaluates expressions at points, without a measure. That of a single expression is kept. */
export function samplingProgram(roots: readonly Scalar[], setting: Setting): Program {
  const make = (): Program => programOf(pullBack(roots, setting).nodes);
  return roots.length === 1
    ? memo(
        memo(samplers, roots[0], () => new Map<string, Program>()),
        keyOf(setting),
        make,
      )
    : make();
}
