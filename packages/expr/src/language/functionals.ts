import type { Location } from '../errors.js';
import { divide } from '../graph/algebra.js';
import { ONE, variable, ZERO, type Scalar } from '../graph/scalar.js';
import { variablesOf } from '../graph/traverse.js';
import { suggestName } from '../suggest.js';
import type { Syntax } from '../syntax/parser.js';
import { isPhrase } from '../syntax/tokens.js';
import { perComponent, type FieldDeclaration } from './names.js';
import type { Reject } from './operators.js';
import { fixedNumber, mapTensor, type Tensor } from './tensor.js';
import { testDependence } from './test-linearity.js';

/** Something that an expression expects of the mesh, to be checked once there is one. */
export type Reference = { readonly location: Location } & (
  | {
      readonly kind: 'integral';
      readonly place: string | undefined;
      readonly usesNormal: boolean;
      readonly isTwoSided: boolean;
    }
  | { readonly kind: 'reaction'; readonly place: string; readonly field: string }
  | { readonly kind: 'region' | 'vertex'; readonly place: string }
  | { readonly kind: 'point'; readonly point: readonly number[] }
);

/** What a functional needs from the formula in which it stands. */
export interface Surroundings {
  readonly text: string;
  readonly dimension: number;
  readonly fields: ReadonlyMap<string, FieldDeclaration>;
  /** Lowers an argument that may vary in space. */
  enclosed(syntax: Syntax): Tensor;
  lower(syntax: Syntax): Tensor;
  knows(name: string): boolean;
  locate(syntax: Syntax): Location;
  rejectAt(syntax: Syntax): Reject;
  refer(reference: Reference): void;
}

/** A function that turns something varying in space or time into a number. It takes names as well as values. */
interface FunctionalFunction {
  readonly arity: readonly [least: number, most: number];
  lower(call: Syntax, around: Surroundings): Tensor;
}

/** A place is named as written, so `left-wall` and the Gmsh tag `7` need no quotes. */
export function placeName(syntax: Syntax, { text }: Surroundings): string {
  return syntax.kind === 'string' ? syntax.text : text.slice(syntax.start, syntax.end);
}

const usesNormal = ({ items }: Tensor): boolean => variablesOf(items).some((node) => node.variable.kind === 'normal');

const isTwoSided = ({ items }: Tensor): boolean => variablesOf(items).some((node) => 'across' in node.variable);

function operandOf(call: Syntax, around: Surroundings): Tensor {
  const operand = around.enclosed(call.children[0]);
  if (variablesOf(operand.items).some((node) => 'operand' in node.variable && testDependence(node) === 'linear')) {
    around.rejectAt(call)(
      'An integral or point value of a test function cannot stand inside another',
      'Move it out as a factor, as in integral(u) * mean(v).',
    );
  }
  return operand;
}

function integral(call: Syntax, around: Surroundings): Tensor {
  const integrand = operandOf(call, around);
  const named = call.children.at(1);
  const place = named && placeName(named, around);
  around.refer({
    kind: 'integral',
    place,
    usesNormal: usesNormal(integrand),
    isTwoSided: isTwoSided(integrand),
    location: around.locate(named ?? call),
  });
  const integrate = (operand: Scalar): Scalar =>
    operand === ZERO ? ZERO : variable({ kind: 'integral', operand, place });
  return mapTensor(integrand, (item) =>
    call.text === 'mean' ? divide(integrate(item), integrate(ONE)) : integrate(item),
  );
}

/** Coordinates, or the name of a point of the mesh. */
function pointOf(where: Syntax, around: Surroundings): readonly number[] | string {
  // Quotes around a plain name pick the mesh's point rather than a definition of that name.
  const mayBeValue = where.kind === 'name' || isPhrase(where.text);
  if ((where.kind === 'string' || where.kind === 'name') && !(mayBeValue && around.knows(where.text))) {
    around.refer({ kind: 'vertex', place: where.text, location: around.locate(where) });
    return where.text;
  }
  const { shape, items } = around.enclosed(where);
  const point = items.map((item) => item.value ?? NaN);
  if (shape.length > 1 || point.length !== around.dimension || point.some(Number.isNaN)) {
    const example = `[${new Array<string>(around.dimension).fill('0.5').join(', ')}]`;
    around.rejectAt(where)(`A point is a list of ${around.dimension} fixed numbers`, `Write it as ${example}.`);
  }
  around.refer({ kind: 'point', point, location: around.locate(where) });
  return point;
}

function pointValue(call: Syntax, around: Surroundings): Tensor {
  const value = operandOf(call, around);
  if (usesNormal(value)) around.rejectAt(call)('The normal n has no value at a point', 'Write the direction out.');
  if (isTwoSided(value))
    around.rejectAt(call)('jump and avg have no value at a point', 'Use them in integral(…, faces).');
  const point = pointOf(call.children[1], around);
  return mapTensor(value, (operand) => (operand === ZERO ? ZERO : variable({ kind: 'at', operand, point })));
}

function reaction({ children: [named, where] }: Syntax, around: Surroundings): Tensor {
  const field = placeName(named, around);
  const declaration = around.fields.get(field);
  if (!declaration) {
    const suggestion = `${suggestName(field, around.fields.keys())} Pick a component as reaction(u, name)[0].`;
    return around.rejectAt(named)(`reaction needs the name of a field, but got "${field}"`, suggestion);
  }
  const place = placeName(where, around);
  around.refer({ kind: 'reaction', place, field, location: around.locate(where) });
  return perComponent(declaration, (component) => variable({ kind: 'reaction', field, component, place }));
}

function inTime(kind: 'overTime' | 'atEnd' | 'minOverTime' | 'maxOverTime'): FunctionalFunction {
  return {
    arity: [1, 1],
    lower: (call, around) => mapTensor(around.lower(call.children[0]), (operand) => variable({ kind, operand })),
  };
}

function atTime({ children: [value, when] }: Syntax, around: Surroundings): Tensor {
  const time = fixedNumber(around.lower(when));
  if (!Number.isFinite(time)) around.rejectAt(when)('The time must be a fixed number', 'Write it as 6 * 3600.');
  return mapTensor(around.lower(value), (operand) => variable({ kind: 'atTime', operand, time }));
}

export const FUNCTIONALS: ReadonlyMap<string, FunctionalFunction> = new Map([
  ['integral', { arity: [1, 2], lower: integral }],
  ['mean', { arity: [1, 2], lower: integral }],
  ['at', { arity: [2, 2], lower: pointValue }],
  ['reaction', { arity: [2, 2], lower: reaction }],
  ['overTime', inTime('overTime')],
  ['atEnd', inTime('atEnd')],
  ['minOverTime', inTime('minOverTime')],
  ['maxOverTime', inTime('maxOverTime')],
  ['atTime', { arity: [2, 2], lower: atTime }],
]);
