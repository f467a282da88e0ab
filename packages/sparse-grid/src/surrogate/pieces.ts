import { Basis, varianceOf, widthOf, type Expansion } from '../chaos/expansion.js';
import { conditionalRecurrence, type Span } from '../inputs/conditional.js';
import type { Input } from '../inputs/distribution.js';

/** An expansion on a box of the inputs. Its error at a point is taken to be under `|frontier| + band`. */
export interface Piece extends Expansion {
  /** Without them it holds everywhere. Boxes arise by halving. */
  readonly spans?: readonly Span[];
  readonly band?: readonly number[];
  /** The coefficients of the latest corrections, which are large where the error is. */
  readonly frontier?: Float64Array;
  /** Per output, values that the model takes again and again. Those of the first piece hold for all. */
  readonly atoms?: readonly (readonly number[])[];
}

export const massOf = ({ spans = [] }: Pick<Piece, 'spans'>): number =>
  spans.reduce((mass, [low, high]) => mass * (high - low), 1);

/** The variance is a sum of squares, so it is never negative. */
export function momentsOf(pieces: readonly Piece[]): { mean: number[]; variance: number[] } {
  const width = widthOf(pieces[0]);
  const average = (term: (piece: Piece, k: number, o: number) => number): number[] =>
    Array.from({ length: width }, (_, o) =>
      pieces.reduce((sum, piece, k) => sum + massOf(piece) * term(piece, k, o), 0),
    );
  const mean = average((piece, _, o) => piece.coefficients[o]);
  const within = pieces.map((piece) => varianceOf(piece.coefficients, width));
  return { mean, variance: average((piece, k, o) => within[k][o] + (piece.coefficients[o] - mean[o]) ** 2) };
}

type Node = Piece | { readonly direction: number; readonly cut: number; readonly below: Node; readonly above: Node };

function treeOf(pieces: readonly Piece[], box: readonly Span[], inputs: readonly Input[]): Node {
  if (pieces.length === 1 && massOf(pieces[0]) === massOf({ spans: box })) return pieces[0];
  for (const [direction, [low, high]] of box.entries()) {
    const middle = (low + high) / 2;
    const below = pieces.filter(({ spans }) => spans && spans[direction][1] <= middle);
    const above = pieces.filter(({ spans }) => spans && spans[direction][0] >= middle);
    if (below.length === 0 || above.length === 0 || below.length + above.length < pieces.length) continue;
    return {
      direction,
      cut: inputs[direction].measure.quantile(middle),
      below: treeOf(below, box.with(direction, [low, middle]), inputs),
      above: treeOf(above, box.with(direction, [middle, high]), inputs),
    };
  }
  throw new RangeError('The pieces of the surrogate do not fit together');
}

export function basisOf(piece: Piece, inputs: readonly Input[]): Basis {
  return new Basis(
    piece,
    inputs.map(({ measure }, k) => conditionalRecurrence(measure, piece.spans?.[k] ?? [0, 1])),
  );
}

/** Evaluates whichever piece holds a point in standard variables. */
export class Evaluator {
  readonly atoms: Piece['atoms'];
  private readonly root: Node;
  private readonly bases = new Map<Piece, Basis>();

  constructor(
    pieces: readonly Piece[],
    private readonly inputs: readonly Input[],
  ) {
    this.atoms = pieces[0].atoms;
    this.root = treeOf(
      pieces,
      inputs.map(() => [0, 1]),
      inputs,
    );
  }

  pieceAt(point: Float64Array): Piece {
    let node = this.root;
    while ('cut' in node) node = point[node.direction] < node.cut ? node.below : node.above;
    return node;
  }

  evaluate(point: Float64Array, outputs: Float64Array, errors?: Float64Array): void {
    if (outputs.length === 0) return;
    const node = this.pieceAt(point);
    let basis = this.bases.get(node);
    if (!basis) this.bases.set(node, (basis = basisOf(node, this.inputs)));
    basis.evaluate(point, node.coefficients, outputs);
    if (!errors) return;
    if (node.frontier) basis.combine(node.frontier, errors);
    else errors.fill(0);
    for (let o = 0; o < errors.length; o++) errors[o] = Math.abs(errors[o]) + (node.band?.[o] ?? 0);
  }
}
