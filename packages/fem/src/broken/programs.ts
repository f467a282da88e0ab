import { compile, differentiate, type Kernel, type Scalar } from '@x/expr';
import { acrossFace, rewrite, variable, variablesOf, type Jet, type VariableNode } from '@x/expr/internal';
import { memo } from '../memo.js';
import { seenFromInside } from '../problem/comparisons.js';
import { couplingsOf } from '../problem/structure.js';
import { cellCentreSymbol, isFunctionOfPosition, jetsOf } from '../problem/symbols.js';
import { range } from '../vectors.js';
import { centreAcrossSymbol } from './leaves.js';

/** A kernel in physical coordinates. All its inputs vary from point to point. */
export interface BrokenProgram {
  readonly kernel: Kernel;
  readonly inputs: readonly VariableNode[];
  readonly outputs: readonly Scalar[];
  /** Per output: the jet that it multiplies, and in a matrix the trial function's too. */
  readonly jets: readonly (readonly Jet[])[];
}

export type ProgramKind = 'value' | 'test' | 'field' | 'matrix';

/** On a facet, each jump of the data is decided within the cell that it is taken in. */
function withSidedJumps(root: Scalar, dimension: number): Scalar {
  const centres = new Map(range(dimension).map((axis) => [cellCentreSymbol(axis), centreAcrossSymbol(axis)]));
  return rewrite([root], (node) => {
    if (!['less', 'equal', 'sign', 'floor'].includes(node.operation) || !isFunctionOfPosition(node)) return undefined;
    const [plain] = rewrite([node], ({ variable: meaning }) =>
      meaning?.kind === 'coordinate' ? variable({ kind: 'coordinate', axis: meaning.axis }) : undefined,
    );
    const inside = seenFromInside(plain, dimension);
    return plain === node ? inside : rewrite([acrossFace(inside)], (leaf) => centres.get(leaf))[0];
  })[0];
}

function generate(density: Scalar, kind: ProgramKind): BrokenProgram {
  const parts =
    kind === 'value'
      ? [{ output: density, jets: [] }]
      : kind === 'matrix'
        ? couplingsOf(density).map(({ test, trial, coefficient }) => ({ output: coefficient, jets: [test, trial] }))
        : jetsOf(density, kind).map((by) => ({ output: differentiate(density, by), jets: [by.variable] }));
  const outputs = parts.map(({ output }) => output);
  const inputs = variablesOf(outputs);
  return { kernel: compile(outputs, inputs), inputs, outputs, jets: parts.map(({ jets }) => jets) };
}

const programs = new WeakMap<Scalar, Map<string, BrokenProgram>>();

export function brokenProgram(
  integrand: Scalar,
  kind: ProgramKind,
  dimension: number,
  isOnEdge: boolean,
): BrokenProgram {
  return memo(
    memo(programs, integrand, () => new Map<string, BrokenProgram>()),
    `${kind} ${dimension} ${isOnEdge}`,
    () => generate(isOnEdge ? withSidedJumps(integrand, dimension) : integrand, kind),
  );
}
