import type { Scalar } from '@x/expr';
import { variable, variablesOf, ZERO, type Jet, type Variable } from '@x/expr/internal';

// Variables of our own. Their names are no identifiers, so they cannot clash with a user's.

/** The map from the reference cell, treated as a vector field. */
export const GEOMETRY = '#geometry';
/** The piecewise linear function that is 1 on the place of a reaction. */
export const LIFTING = '#lifting';

export const parameter = (name: string): Scalar => variable({ kind: 'parameter', name: `#${name}` });
/** The size of the mesh's coordinates, to which rounding errors in positions are proportional. */
export const COORDINATE_SCALE = parameter('coordinate scale');
/** -1 where a line is seen from its right, else 1. */
export const ORIENTATION = parameter('orientation');
export const cellCentreSymbol = (axis: number): Scalar => parameter(`centre ${axis}`);
export const referenceNormalSymbol = (axis: number): Scalar => parameter(`normal ${axis}`);

export function jet(kind: Jet['kind'], field: string, component: number, axes: readonly number[] = []): Scalar {
  return variable({ kind, field, component, axes, timeOrder: 0 });
}

export const integral = (operand: Scalar, place?: string): Scalar =>
  operand === ZERO ? ZERO : variable({ kind: 'integral', operand, place });

const DIRECTION = '#direction ';

/** The same jet of a given function, along which an expression is differentiated. */
export const directionJet = ({ field, component, axes }: Pick<Jet, 'field' | 'component' | 'axes'>): Scalar =>
  jet('field', DIRECTION + field, component, axes);

export const TIME = variable({ kind: 'time' });
const RATE = '#rate ';

/** The name of a field's derivative in time. */
export const rateName = (field: string): string => RATE + field;
export const isRateName = (name: string): boolean => name.startsWith(RATE);
export const isRate = (meaning: Variable): boolean => meaning.kind === 'field' && isRateName(meaning.field);

/** Before a field's name: its value, which a linearisation holds fixed. */
export const FROZEN = '#frozen ';

/** The field in whose space the function of that name lies. */
export function fieldBehind(name: string): string {
  return name.slice([DIRECTION, RATE, FROZEN].find((prefix) => name.startsWith(prefix))?.length);
}

const FLUCTUATION = ' fluctuation';

/** The name under which a gradient stands for itself less its local projection. */
export const fluctuationOf = (name: string): string => name + FLUCTUATION;

/** The function whose fluctuation has that name, if it is one. */
export const fluctuating = (name: string): string | undefined =>
  name.endsWith(FLUCTUATION) ? name.slice(0, -FLUCTUATION.length) : undefined;

export type JetNode = Scalar & { readonly variable: Jet };

export function isUnknown(meaning: Variable): boolean {
  return meaning.kind === 'reaction' || (meaning.kind === 'field' && !meaning.field.startsWith('#'));
}

/** The values and derivatives of unknown fields, or of test functions, on which an expression depends directly. */
export function jetsOf(root: Scalar, kind: Jet['kind']): JetNode[] {
  return variablesOf([root]).filter(
    (node): node is JetNode => node.variable.kind === kind && (kind === 'test' || isUnknown(node.variable)),
  );
}

export const dependsOnSolution = (root: Scalar): boolean =>
  variablesOf([root], true).some((node) => isUnknown(node.variable) || isRate(node.variable));

export const isFunctional = (meaning: Variable): boolean => 'operand' in meaning || meaning.kind === 'reaction';

export function isFunctionOfPosition(root: Scalar): boolean {
  const variables = variablesOf([root]);
  return variables.length > 0 && variables.every((node) => node.variable.kind === 'coordinate');
}

export const usesCellSize = (root: Scalar): boolean =>
  variablesOf([root]).some((node) => node.variable.kind === 'cellSize');

export const dependsOnTime = (root: Scalar): boolean => variablesOf([root], true).some((node) => node === TIME);
