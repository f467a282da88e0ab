import type { Operation } from './operations.js';

/** On a face between two cells: taken in the one that the normal points to. */
interface Sided {
  readonly across?: true;
}

/** One component of a field or of its test function, differentiated along the ascending `axes`. */
export interface Jet extends Sided {
  readonly kind: 'field' | 'test';
  readonly field: string;
  readonly component: number;
  readonly axes: readonly number[];
  readonly timeOrder: number;
}

/** A number that depends on the whole solution. The graph treats it as a leaf. */
type Functional =
  | { readonly kind: 'integral'; readonly operand: Scalar; readonly place: string | undefined }
  | { readonly kind: 'at'; readonly operand: Scalar; readonly point: readonly number[] | string }
  | { readonly kind: 'overTime' | 'atEnd' | 'minOverTime' | 'maxOverTime'; readonly operand: Scalar }
  | { readonly kind: 'atTime'; readonly operand: Scalar; readonly time: number }
  | { readonly kind: 'reaction'; readonly field: string; readonly component: number; readonly place: string };

export type Variable =
  | Jet
  | Functional
  | (Sided & { readonly kind: 'coordinate' | 'normal'; readonly axis: number })
  | { readonly kind: 'time' | 'cellSize' }
  | { readonly kind: 'parameter'; readonly name: string }
  /** 1 inside the named region, but 0 in those of its `rivals` that lie wholly inside it; 0 outside. */
  | (Sided & { readonly kind: 'region'; readonly name: string; readonly rivals: readonly string[] })
  /** The value of the named definition outside all of its regions. */
  | { readonly kind: 'missing'; readonly name: string };

/** A node of the scalar graph. Nodes are shared: the same expression is the same object. */
export interface Scalar {
  readonly id: number;
  readonly operation: Operation | 'constant' | 'variable';
  readonly operands: readonly Scalar[];
  /** Set on constants. */
  readonly value: number | undefined;
  /** Set on variables. */
  readonly variable: Variable | undefined;
}

// Weak references, so that the table keeps no problem alive after its user has dropped it.
const shared = new Map<string, WeakRef<Scalar>>();
const collected = new FinalizationRegistry<string>((key) => {
  if (!shared.get(key)?.deref()) shared.delete(key);
});
let nextId = 0;

/** How many nodes have been made so far. */
export const nodeCount = (): number => nextId;

function share(key: string, parts: Partial<Scalar> & Pick<Scalar, 'operation'>): Scalar {
  const known = shared.get(key)?.deref();
  if (known) return known;
  const { operation, operands = [], value, variable } = parts;
  const node: Scalar = { id: nextId++, operation, operands, value, variable };
  shared.set(key, new WeakRef(node));
  collected.register(node, key);
  return node;
}

export function constant(value: number): Scalar {
  // Adding zero turns -0 into 0, which shares its key.
  return share(String(value), { operation: 'constant', value: value + 0 });
}

export function variable(meaning: Variable): Scalar {
  const entries = Object.entries(meaning).sort(([a], [b]) => (a < b ? -1 : 1));
  const key = JSON.stringify(entries.map(([name, part]) => (name === 'operand' ? (part as Scalar).id : part)));
  return share(key, { operation: 'variable', variable: meaning });
}

/** The node for an operation exactly as given; `apply` simplifies first. */
export function operationNode(operation: Operation, operands: readonly Scalar[]): Scalar {
  return share(`${operation} ${operands.map((operand) => operand.id).join()}`, { operation, operands });
}

export const ZERO = constant(0);
export const ONE = constant(1);
