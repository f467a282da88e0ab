import type { Jet } from '@x/expr/internal';
import type { SparseMatrix } from '@x/linalg';
import type { Mesh } from '@x/mesh';
import { functionSource } from '../../assembly/bindings.js';
import { addCellIntegrals, addVector, type Context, type PairAssembler } from '../../assembly/integrate.js';
import { vertexIndicator } from '../../assembly/places.js';
import { memo } from '../../memo.js';
import { fieldBehind, jetsOf, LIFTING } from '../../problem/symbols.js';
import type { Term } from '../../problem/terms.js';
import { neighbourPairs } from '../../space/neighbours.js';
import { PairFunction } from './pair-function.js';
import { PairScatter } from './pair-scatter.js';
import { productsOf, type Factor, type Weight } from './products.js';
import { Projector } from './projector.js';

/** A weight with its integral over each cell, and its mean over the pair at hand. */
interface MeanWeight extends Weight {
  readonly integrals: Float64Array;
  mean: number;
}

/** A product of two fluctuations on the pair at hand. */
interface PairProduct {
  readonly projector: Projector;
  readonly factors: readonly Factor[];
  readonly functions: readonly PairFunction[];
  readonly weights: readonly MeanWeight[];
  /** Room for one sample. */
  readonly flux: Float64Array;
}

type PairVisitor = (first: number, second: number) => void;

/** What the derivative of one factor is multiplied with: the weights times the other factor's fluctuation. */
function fluxFor({ projector, functions, weights, flux }: PairProduct, own: number): Float64Array {
  flux.fill(0);
  for (let k = 0; k < weights.length; k++) {
    const { axes, mean } = weights[k];
    projector.addAxis(flux, axes[own], mean, functions[1 - own].fluctuation, axes[1 - own]);
  }
  return flux;
}

const innerProduct = ({ projector, functions }: PairProduct, { axes }: Weight): number =>
  projector.inner(functions[0].fluctuation, axes[0], functions[1].fluctuation, axes[1]);

const dependsOnFields = ({ term }: Weight): boolean => jetsOf(term.integrand, 'field').length > 0;

/** Per cell and unknown of that cell, the derivative of the cell's integral of each weight. */
function weightSlopes(context: Context): (weight: Weight) => Float64Array {
  const slopes = new Map<Term, Float64Array>();
  let apart: Int32Array | undefined;
  return ({ term }) =>
    memo(slopes, term, () => {
      apart ??= context.space.cellDofs.map((_, k) => k);
      const vector = new Float64Array(apart.length);
      addVector(term, context, 'field', 1, vector, apart);
      return vector;
    });
}

/**
 * Integrates products of fluctuations over overlapping pairs of neighbours (Knobloch's generalised local projection).
 * Each weight is replaced by its mean over the pair.
 */
export class ProjectionAssembler implements PairAssembler {
  readonly pairs: Int32Array;
  private readonly projectors = new Map<number, Projector>();

  constructor(mesh: Mesh) {
    this.pairs = neighbourPairs(mesh);
  }

  addCellIntegrals(term: Term, context: Context, factor: number, perCell: Float64Array): void {
    this.sweep(term, context, (product) => (first, second) => {
      const { functions, weights } = product;
      functions[0].evaluate();
      functions[1].evaluate();
      let value = 0;
      for (let k = 0; k < weights.length; k++) value += weights[k].mean * innerProduct(product, weights[k]);
      perCell[first] += (factor * value) / 2;
      perCell[second] += (factor * value) / 2;
    });
  }

  addVector(term: Term, context: Context, by: Jet['kind'], factor: number, vector: Float64Array): void {
    const { cellDofs, dofsPerCell } = context.space;
    const slopesOf = weightSlopes(context);
    this.sweep(term, context, (product) => {
      const { projector, factors, functions } = product;
      const own = factors.findIndex(
        ({ kind, field }) => kind === by && field !== LIFTING && fieldBehind(field) === field,
      );
      const varying = by === 'field' ? product.weights.filter(dependsOnFields) : [];
      const slopes = varying.map(slopesOf);
      return (first, second) => {
        for (let k = 0; k < functions.length; k++) if (k !== own || varying.length > 0) functions[k].evaluate();
        // In a derivative along a direction, only the weights may be left to vary.
        if (own >= 0) {
          const { dofs } = functions[own];
          const moments = functions[own].test(fluxFor(product, own));
          for (let i = 0; i < dofs.length; i++) vector[dofs[i]] += factor * moments[i];
        }
        for (let k = 0; k < varying.length; k++) {
          const share = (factor * innerProduct(product, varying[k])) / projector.measure;
          for (let j = 0, a = first * dofsPerCell, b = second * dofsPerCell; j < dofsPerCell; j++, a++, b++) {
            vector[cellDofs[a]] += share * slopes[k][a];
            vector[cellDofs[b]] += share * slopes[k][b];
          }
        }
      };
    });
  }

  addMatrix(term: Term, context: Context, matrix: SparseMatrix): void {
    const { dofsPerCell } = context.space;
    const slopesOf = weightSlopes(context);
    const scatter = new PairScatter(context.space, matrix);
    this.sweep(term, context, (product) => {
      const { projector, flux } = product;
      const [test, trial] = product.functions;
      const { element, offset } = trial.source;
      const height = test.dofs.length;
      const varying = product.weights.filter(dependsOnFields);
      const slopes = varying.map(slopesOf);
      const responses = new Float64Array(varying.length * height);
      const column = new Float64Array(height);
      return (first, second) => {
        scatter.place(first, second);
        for (let j = 0; j < 2 * element.size; j++) {
          trial.evaluateBasis(j);
          scatter.addColumn(
            test.source,
            offset + (j < element.size ? j : dofsPerCell + j - element.size),
            test.test(fluxFor(product, 0)),
          );
        }
        if (varying.length === 0) return;
        trial.evaluate();
        for (let k = 0; k < varying.length; k++) {
          projector.addAxis(
            flux.fill(0),
            varying[k].axes[0],
            1 / projector.measure,
            trial.fluctuation,
            varying[k].axes[1],
          );
          responses.set(test.test(flux), k * height);
        }
        for (let j = 0; j < 2 * dofsPerCell; j++) {
          const at = (j < dofsPerCell ? first : second) * dofsPerCell + (j % dofsPerCell);
          let changes = false;
          column.fill(0);
          for (let k = 0; k < varying.length; k++) {
            const slope = slopes[k][at];
            changes ||= slope !== 0;
            for (let i = 0; i < height; i++) column[i] += slope * responses[k * height + i];
          }
          if (changes) scatter.addColumn(test.source, j, column);
        }
      };
    });
  }

  /** Places the term's products on one pair after the other, and calls the visitor of each. */
  private sweep(term: Term, context: Context, visitorOf: (product: PairProduct) => PairVisitor): void {
    const { mesh, space, degrees } = context;
    const pairs = this.pairsOf(term, mesh);
    // Test functions are unbound when they are the ones to vary.
    const bindings = { ...context, test: context.test ?? new Float64Array(space.size), lifted: term.reaction?.place };
    const integrals = new Map<Term, Float64Array>();
    const integralsOf = (weight: Term): Float64Array =>
      memo(integrals, weight, () => {
        const perCell = new Float64Array(mesh.cellCount);
        addCellIntegrals(weight, context, 1, perCell);
        return perCell;
      });
    const products = productsOf(term).map(({ factors, weights }): PairProduct => {
      const degree = Math.max(...factors.map(({ field }) => degrees.get(fieldBehind(field)) ?? 1));
      const projector = memo(this.projectors, degree, () => new Projector(mesh, degree));
      return {
        projector,
        factors,
        functions: factors.map(
          ({ kind, field, component }) => new PairFunction(functionSource(bindings, kind, field, component), projector),
        ),
        weights: weights.map((weight) => ({ ...weight, integrals: integralsOf(weight.term), mean: 0 })),
        flux: new Float64Array(projector.sampleSize),
      };
    });
    const projectors = [...new Set(products.map(({ projector }) => projector))];
    const visitors = products.map(visitorOf);
    for (let k = 0; k < pairs.length; k += 2) {
      const first = pairs[k];
      const second = pairs[k + 1];
      for (const projector of projectors) projector.place(first, second);
      for (let p = 0; p < products.length; p++) {
        const { projector, functions, weights } = products[p];
        for (const each of functions) each.place(first, second);
        for (const each of weights) each.mean = (each.integrals[first] + each.integrals[second]) / projector.measure;
        visitors[p](first, second);
      }
    }
  }

  /** A reaction needs only the pairs that touch its place. */
  private pairsOf({ reaction }: Term, mesh: Mesh): Int32Array {
    if (!reaction) return this.pairs;
    const lifted = vertexIndicator(mesh, reaction.place);
    const corners = mesh.cells.length / mesh.cellCount;
    const touches = new Uint8Array(mesh.cellCount);
    mesh.cells.forEach((vertex, k) => (touches[Math.floor(k / corners)] ||= Number(lifted[vertex] !== 0)));
    return this.pairs.filter((cell, k, pairs) => touches[cell] || touches[pairs[k ^ 1]]);
  }
}
