import { referenceCell } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import { addIntegrationDefects } from '../assembly/defects.js';
import { sidePatches } from '../assembly/patches.js';
import { samplingProgram } from '../assembly/programs.js';
import { addSliverDefects } from '../assembly/slivers.js';
import { CHECKS, quadrature } from '../elements/quadrature.js';
import type { Quantity } from '../problem/quantity.js';
import { sampleComponent } from '../space/cell-values.js';
import { componentOf } from '../space/space.js';
import { dot, total } from '../vectors.js';
import type { Discretisation, Goal } from './discretisation.js';
import { evaluateFunctionals, sensitivities, type Evaluated } from './quantities.js';

/** A solution, with the adjoint that says how errors in the equation and the Dirichlet values reach a goal. */
export interface WeightedSolution {
  readonly state: Float64Array;
  readonly adjoint: Float64Array;
  /** At prescribed unknowns: the goal's derivative with respect to the prescribed value. */
  readonly adjointResidual: Float64Array;
}

function addQuadratureDefects(
  quantity: Quantity,
  context: Evaluated,
  factor: number,
  defects: readonly Float64Array[],
): void {
  const weights = sensitivities(quantity, context);
  for (const { node, terms } of quantity.functionals) {
    for (const term of terms) addIntegrationDefects(term, context, factor * (weights.get(node) ?? 0), defects);
  }
}

/**
 * The sizes of signed errors, scaled to add up to their sum plus three standard deviations. Along a jump that crosses
 * thousands of cells, the sum of the sizes themselves would be far too pessimistic.
 */
export function withCancellation(defects: Float64Array): Float64Array {
  const sizes = defects.map(Math.abs);
  const likely = Math.abs(total(defects)) + 3 * Math.sqrt(dot(defects, defects));
  const scale = Math.min(1, likely / (total(sizes) || 1));
  return sizes.map((size) => size * scale);
}

/** Per cell, the size of the error that quadrature leaves in a quantity. */
export function quadratureErrors(quantity: Quantity, context: Evaluated): Float64Array {
  const defects = CHECKS.map(() => new Float64Array(context.mesh.cellCount));
  addQuadratureDefects(quantity, context, 1, defects);
  const [first, second] = defects.map(withCancellation);
  return first.map((error, cell) => Math.max(error, second[cell]));
}

/** Adds the mean by which the solution misses the Dirichlet data on each facet, times the goal's sensitivity there. */
function addDirichletDefects(
  { space, mesh, context }: Discretisation,
  solution: WeightedSolution,
  extra: number,
  errors: Float64Array,
): void {
  const { cellDofs, dofsPerCell } = space;
  const covered = new Set<string>();
  for (const { place, field, component: index, value } of context.dirichlet.toReversed()) {
    const isNew = (side: number): boolean => covered.size < covered.add(`${field} ${index} ${side}`).size;
    const component = componentOf(space, field, index);
    const { element, offset } = component;
    const bindings = evaluateFunctionals(value.functionals, context);
    for (const patch of sidePatches(mesh, Array.from(mesh.sides.get(place) ?? []).filter(isNew))) {
      const { points, weights } = quadrature(referenceCell(mesh.shape), patch.facet, 2 * element.degree + 2, extra);
      const measure = total(weights);
      const evaluator = new Evaluator(samplingProgram([value.expression], patch), patch, points, bindings);
      const nodes = element.nodesOnFacet(patch.facet);
      const computed = new Float64Array(weights.length);
      for (let c = 0; c < patch.cells.length; c++) {
        const cell = patch.cells[c];
        const data = evaluator.run(cell);
        sampleComponent(space, solution.state, component, cell, points, computed);
        let gap = 0;
        for (let q = 0; q < weights.length; q++)
          if (Number.isFinite(data[q])) gap += weights[q] * (data[q] - computed[q]);
        let sensitivity = 0;
        for (const node of nodes)
          sensitivity += Math.abs(solution.adjointResidual[cellDofs[cell * dofsPerCell + offset + node]]);
        errors[cell] += (Math.abs(gap) / measure) * sensitivity;
      }
    }
  }
}

/**
 * Per cell, the size of the error in a goal that no residual shows: from quadrature, from terms that depend on the
 * cell size, and from interpolating the Dirichlet data. Without `goal`, only the equation's share.
 */
export function dataErrors(discretisation: Discretisation, solution: WeightedSolution, goal?: Goal): Float64Array {
  const { state, adjoint } = solution;
  const defects = CHECKS.map(() => new Float64Array(discretisation.mesh.cellCount));
  const equation = discretisation.equationAt(state, adjoint);
  addQuadratureDefects(discretisation.problem.equation, equation, -1, defects);
  for (const term of discretisation.problem.terms) addSliverDefects(term, equation, -1, defects);
  if (goal !== undefined) {
    const quantity = discretisation.goalQuantity(goal);
    addQuadratureDefects(quantity, discretisation.evaluate(quantity, state), 1, defects);
  }
  const [first, second] = CHECKS.map((extra, check) => {
    const errors = withCancellation(defects[check]);
    addDirichletDefects(discretisation, solution, extra, errors);
    return errors;
  });
  return first.map((error, cell) => Math.max(error, second[cell]));
}
