import { widthOf } from '../chaos/expansion.js';
import { MOST_PIECE_DEGREE, type Span } from '../inputs/conditional.js';
import type { Distribution } from '../inputs/distribution.js';
import { MOST_NODES } from '../inputs/measure.js';
import { REPLICATES } from '../sampling/sequence.js';
import type { Observed } from './draws.js';
import type { Piece } from './pieces.js';

/** The README describes the fields. */
export interface StoredSurrogate {
  readonly format: 1;
  readonly kind: 'surrogate';
  readonly inputs: readonly Distribution[];
  readonly outputs: number;
  readonly pieces: readonly Readonly<Record<string, readonly unknown[]>>[];
  readonly observed?: Readonly<Record<string, readonly number[]>>;
}

export interface Content {
  readonly distributions: readonly Distribution[];
  readonly pieces: readonly Piece[];
  readonly observed: Observed | undefined;
}

const asLists = (fields: object): Record<string, number[]> =>
  Object.fromEntries(
    Object.entries(fields).flatMap(([key, list]) => (list ? [[key, Array.from(list as number[])]] : [])),
  );

export function store({ distributions, pieces, observed }: Content): StoredSurrogate {
  return {
    format: 1,
    kind: 'surrogate',
    inputs: distributions,
    outputs: widthOf(pieces[0]),
    pieces: pieces.map(({ parents, directions, degrees, coefficients, spans, band, frontier, atoms }, k) =>
      asLists({ parents, directions, degrees, coefficients, spans, band, frontier, atoms: k === 0 && atoms }),
    ),
    ...(observed && { observed: asLists(observed) }),
  };
}

function damaged(field: string): RangeError {
  return new RangeError(`The stored surrogate is damaged: "${field}" is missing or does not fit`);
}

function numbers(
  holder: Readonly<Record<string, unknown>>,
  field: string,
  length?: number,
  fits: (value: number, k: number) => boolean = Number.isFinite,
): number[] {
  const list = holder?.[field];
  if (Array.isArray(list) && list.length === (length ?? list.length) && list.every(fits)) return list as number[];
  throw damaged(field);
}

function restorePiece(stored: StoredSurrogate['pieces'][number], dimension: number, width: number): Piece {
  const within = (low: number, high: (t: number) => number) => (value: number, t: number) =>
    Number.isInteger(value) && (t === 0 || (value >= low && value < high(t)));
  const parents = numbers(
    stored,
    'parents',
    undefined,
    within(0, (t) => t),
  );
  const { length } = parents;
  const spans = stored.spans as Span[] | undefined;
  const isSpan = (span: Span): boolean =>
    Array.isArray(span) &&
    span.length === 2 &&
    span.every(Number.isFinite) &&
    span[0] >= 0 &&
    span[0] < span[1] &&
    span[1] <= 1;
  const atoms = stored.atoms as number[][] | undefined;
  if (
    atoms !== undefined &&
    !(
      Array.isArray(atoms) &&
      atoms.length === width &&
      atoms.every((list) => Array.isArray(list) && list.every(Number.isFinite))
    )
  )
    throw damaged('atoms');
  if (length === 0) throw damaged('parents');
  if (spans !== undefined && !(Array.isArray(spans) && spans.length === dimension && spans.every(isSpan)))
    throw damaged('spans');
  return {
    parents: new Int32Array(parents),
    directions: new Int32Array(
      numbers(
        stored,
        'directions',
        length,
        within(0, () => dimension),
      ),
    ),
    degrees: new Int32Array(
      numbers(
        stored,
        'degrees',
        length,
        within(1, () => (spans ? MOST_PIECE_DEGREE + 2 : MOST_NODES)),
      ),
    ),
    coefficients: new Float64Array(numbers(stored, 'coefficients', length * width)),
    spans,
    atoms,
    band: stored.band === undefined ? undefined : numbers(stored, 'band', width),
    frontier: stored.frontier === undefined ? undefined : new Float64Array(numbers(stored, 'frontier', length * width)),
  };
}

export function restore(data: unknown): Content {
  const { format, kind, inputs, outputs, pieces, observed } = (data ?? {}) as StoredSurrogate;
  if (kind !== 'surrogate')
    throw new RangeError('This is not a stored surrogate; pass what JSON.parse returns for one');
  if (format !== 1)
    throw new RangeError(
      `This version reads surrogates of format 1, not ${JSON.stringify(format)}; a later format needs a newer version`,
    );
  if (!Array.isArray(inputs) || inputs.length === 0) throw damaged('inputs');
  if (!Number.isInteger(outputs)) throw damaged('outputs');
  if (!Array.isArray(pieces) || pieces.length === 0) throw damaged('pieces');
  const table = observed === undefined ? undefined : new Float64Array(numbers(observed, 'table'));
  if (table && table.length % (outputs * REPLICATES) !== 0) throw damaged('table');
  return {
    distributions: inputs,
    pieces: pieces.map((piece) => restorePiece(piece, inputs.length, outputs)),
    observed: table && { table, errors: numbers(observed ?? {}, 'errors', outputs) },
  };
}
