import { truncate } from '../chaos/projection.js';
import { Combination } from '../grid/combination.js';
import { pointValues } from '../grid/points.js';
import { IndexSet } from '../indices/index-set.js';
import { conditionalRecurrence, type Span } from '../inputs/conditional.js';
import { siteAt, type Input, type Site } from '../inputs/distribution.js';
import { UNIFORM } from '../inputs/measure.js';
import { Axis } from '../rules/axis.js';
import { REPLICATES, Sequence } from '../sampling/sequence.js';
import { basisOf, massOf, type Piece } from '../surrogate/pieces.js';

export interface Witness {
  /** In standard variables. */
  readonly point: Float64Array;
  readonly values: Float64Array;
}

export interface Element extends Piece {
  readonly spans: readonly Span[];
  readonly band: number[];
  /** Samples inside it that were taken for its neighbours. */
  readonly witnesses: Witness[];
  /** Per direction and output, how much of the residual it causes. */
  readonly blame: Float64Array;
}

interface Draft {
  readonly points: number[][];
  /** From a row of outputs per point. */
  finish(table: Float64Array): { element: Element; outside: Witness[] };
}

/** Up to this many directions all corners are checked, and one tensor rule is cheaper than a sparse one. */
const FEW_DIRECTIONS = 3;
const INNER_CHECKS = 4;
/** Corners lie this share inside, so that a jump along a side counts for nothing; more at the open end of a range. */
const [INSET, OPEN_INSET] = [1e-9, 1e-4];

/** As text of 0 and 1: all corners, or two opposite ones with their neighbours. */
function cornersOf(dimension: number): string[] {
  if (dimension <= FEW_DIRECTIONS + 1)
    return Array.from({ length: 2 ** dimension }, (_, k) => k.toString(2).padStart(dimension, '0'));
  return ['0', '1'].flatMap((side) =>
    Array.from({ length: dimension + 1 }, (_, k) => flipped(side.repeat(dimension), k)),
  );
}

const flipped = (corner: string, direction: number): string =>
  [...corner].map((side, k) => (k === direction ? 1 - Number(side) : side)).join('');

/** Makes the expansion of one box by Gauss projection, and checks it where a jump would hide from Gauss points. */
export class ElementMaker {
  private readonly degrees: IndexSet;
  private readonly levels: IndexSet;
  private readonly corners: string[];
  /** Per direction, the pairs of corners that differ in it. */
  private readonly edges: number[][][];
  private readonly axes = new Map<string, Axis>();
  private readonly sequence: Sequence;
  private made = 0;
  /** Of any draft so far. */
  mostPoints = 0;

  constructor(
    private readonly inputs: readonly Input[],
    private readonly degree: number,
    private readonly probes: number,
  ) {
    const dimension = inputs.length;
    const corners = (this.corners = cornersOf(dimension));
    this.degrees = IndexSet.totalDegree(dimension, degree);
    this.levels = dimension <= FEW_DIRECTIONS ? IndexSet.below([inputs.map(() => degree)]) : this.degrees;
    this.edges = inputs.map((_, direction) =>
      corners.map((corner, k) => [k, corners.indexOf(flipped(corner, direction))]).filter(([k, other]) => other > k),
    );
    this.sequence = new Sequence(dimension);
  }

  private axis(direction: number, span: Span): Axis {
    const key = `${direction} ${span.join()}`;
    const axis =
      this.axes.get(key) ??
      new Axis({ ...UNIFORM, recurrence: conditionalRecurrence(this.inputs[direction].measure, span) }, 'gauss');
    this.axes.set(key, axis);
    return axis;
  }

  private checkPoints(spans: readonly Span[]): Site[] {
    const { inputs } = this;
    const inset = (k: number, end: number): number => (end % 1 === 0 && !inputs[k].measure.powers ? OPEN_INSET : INSET);
    const corners = this.corners.map((corner) =>
      Float64Array.from(spans, ([low, high], k) => (corner[k] === '0' ? inset(k, low) : 1 - inset(k, high))),
    );
    const inner = Array.from({ length: INNER_CHECKS }, () => {
      const shares = new Float64Array(inputs.length);
      this.sequence.point(REPLICATES * this.made++ + 1, shares);
      return shares;
    });
    return [...corners, ...inner].map((shares) =>
      siteAt(
        inputs,
        shares.map((share, k) => spans[k][0] + share * (spans[k][1] - spans[k][0])),
      ),
    );
  }

  /** Just beyond the corners. A curved jump may bulge into a larger neighbour between that one's own corners. */
  private outsidePoints(spans: readonly Span[]): Site[] {
    return this.corners
      .map((corner) =>
        Float64Array.from(spans, ([low, high], k) =>
          corner[k] === '0' ? low - INSET * (high - low) : high + INSET * (high - low),
        ),
      )
      .filter((shares) => shares.every((share) => share > 0 && share < 1))
      .map((shares) => siteAt(this.inputs, shares));
  }

  /** Over the whole range, for islands that touch no corner. */
  private scatteredPoints(): Site[] {
    return Array.from({ length: this.probes }, (_, k) => {
      const shares = new Float64Array(this.inputs.length);
      this.sequence.point(REPLICATES * k, shares);
      return siteAt(this.inputs, shares);
    });
  }

  draft(spans: readonly Span[]): Draft {
    const { inputs, degree } = this;
    const axes = spans.map((span, direction) => this.axis(direction, span));
    const combination = new Combination(axes, this.levels);
    const checks = this.checkPoints(spans);
    const count = combination.ids.length;
    const outside = massOf({ spans }) === 1 ? this.scatteredPoints() : this.outsidePoints(spans);
    this.mostPoints = Math.max(this.mostPoints, count + 2 * this.corners.length + INNER_CHECKS + 1);
    const finish: Draft['finish'] = (table) => {
      const width = table.length / (count + checks.length + outside.length);
      const piece = { ...truncate(combination.expand(table.subarray(0, count * width)), this.degrees), spans };
      const basis = basisOf(piece, inputs);
      const residuals = checks.map(({ standard: point }, k) => {
        const values = new Float64Array(width);
        basis.evaluate(point, piece.coefficients, values);
        return values.map((value, o) => table[(count + k) * width + o] - value);
      });
      const blame = new Float64Array(inputs.length * width).map((_, entry) => {
        const o = entry % width;
        return Math.max(
          ...this.edges[Math.floor(entry / width)].map(([k, other]) => Math.abs(residuals[k][o] - residuals[other][o])),
        );
      });
      for (let t = 1; t < piece.parents.length; t++) {
        const { directions, labels } = this.degrees.trie.sparse(t);
        if (labels.reduce((sum, label) => sum + label) < degree) continue;
        directions.forEach((direction, k) => {
          for (let o = 0; o < width; o++)
            blame[direction * width + o] += (Math.abs(piece.coefficients[t * width + o]) * labels[k]) / degree;
        });
      }
      const band = Array.from({ length: width }, (_, o) =>
        Math.max(
          ...residuals.map((residual) => Math.abs(residual[o])),
          16 * Number.EPSILON * Math.abs(piece.coefficients[o]),
        ),
      );
      const rest = table.subarray((count + checks.length) * width);
      return {
        element: { ...piece, band, blame, witnesses: [] },
        outside: outside.map(({ standard: point }, k) => ({ point, values: rest.slice(k * width, (k + 1) * width) })),
      };
    };
    return {
      points: [
        ...pointValues(combination.points, combination.ids, inputs, axes),
        ...[...checks, ...outside].map(({ values }) => values),
      ],
      finish,
    };
  }
}
