import { differentiate, type Scalar } from '@x/expr';
import { multiply, sum, variable, type Jet } from '@x/expr/internal';
import { addCellIntegrals, type Context } from '../assembly/integrate.js';
import { patchesOf } from '../assembly/patches.js';
import { facetsPerCell } from '../assembly/places.js';
import type { Discretisation, Goal } from '../discrete/discretisation.js';
import { sensitivities } from '../discrete/quantities.js';
import { memo } from '../memo.js';
import { isLinear } from '../problem/structure.js';
import { directionJet, jetsOf } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import { Faces } from './faces.js';

/** A solution with an adjoint, or a change of both. */
export interface PrimalDual {
  readonly state: Float64Array;
  readonly adjoint: Float64Array;
}

/** A term of the Lagrangian J(u) - A(u)(z). */
interface Summand {
  readonly term: Term;
  readonly factor: number;
  readonly context: Context;
}

const KINDS = [
  ['field', 'state'],
  ['test', 'adjoint'],
] as const;

function lagrangian(discretisation: Discretisation, goal: Goal, { state, adjoint }: PrimalDual): Summand[] {
  const quantity = discretisation.goalQuantity(goal);
  const parts = [
    { quantity, sign: 1, context: discretisation.evaluate(quantity, state) },
    { quantity: discretisation.problem.equation, sign: -1, context: discretisation.equationAt(state, adjoint) },
  ];
  return parts.flatMap(({ quantity, sign, context }) => {
    const weights = sensitivities(quantity, context);
    return quantity.functionals.flatMap(({ node, terms }) =>
      terms.map((term) => ({ term, factor: sign * (weights.get(node) ?? 0), context })),
    );
  });
}

const slopes = { field: new WeakMap<Term, Term>(), test: new WeakMap<Term, Term>() };

/** The derivative of a term with respect to the fields or the test functions, along the bound `direction`. */
function slopeOf(term: Term, kind: Jet['kind']): Term {
  return memo(slopes[kind], term, () => {
    const { integrand } = term;
    const parts = jetsOf(integrand, kind).map((node) =>
      multiply(differentiate(integrand, node), directionJet(node.variable)),
    );
    return { ...term, integrand: sum(parts) };
  });
}

/** What integrating that derivative by parts leaves on the sides of a cell. */
function fluxOf({ integrand }: Term, kind: Jet['kind']): Scalar {
  const gradients = jetsOf(integrand, kind).filter((node) => node.variable.axes.length === 1);
  return sum(
    gradients.map((node) => {
      const flux = multiply(differentiate(integrand, node), variable({ kind: 'normal', axis: node.variable.axes[0] }));
      return multiply(flux, directionJet({ ...node.variable, axes: [] }));
    }),
  );
}

/** 1 for each cell over whose inside the term runs. */
export function coveredCells({ mesh, dirichlet }: Context, term: Term): Uint8Array {
  const covered = new Uint8Array(mesh.cellCount);
  for (const { support, cells } of patchesOf(mesh, dirichlet, term)) {
    for (let c = 0; support === 'cell' && c < cells.length; c++) covered[cells[c]] = 1;
  }
  return covered;
}

/**
 * Per cell, the primal residual weighted with `weights.adjoint` plus the adjoint residual weighted with
 * `weights.state`, each as the cell's residual plus half the jumps of the flux (Becker and Rannacher, equation 28).
 * That equals the cell's weak form less the mean flux through its sides, which needs no second derivatives.
 */
export function cellResiduals(
  discretisation: Discretisation,
  goal: Goal,
  at: PrimalDual,
  weights: PrimalDual,
): Float64Array {
  const { mesh, context } = discretisation;
  const perCell = new Float64Array(mesh.cellCount);
  const faces = new Faces(mesh, 2 * Math.max(...context.degrees.values()));
  const fluxes = new Float64Array(faces.weights.length);
  const facetCount = facetsPerCell(mesh);
  for (const { term, factor, context } of lagrangian(discretisation, goal, at)) {
    const covered = coveredCells(context, term);
    const meanShare = (side: number, position: number): number =>
      factor * covered[Math.floor(side / facetCount)] * (0.5 - position);
    for (const [kind, key] of KINDS) {
      const bindings = { ...context, direction: weights[key], lifted: term.reaction?.place };
      addCellIntegrals(slopeOf(term, kind), bindings, factor, perCell);
      if (covered.includes(1)) faces.addSamples([fluxOf(term, kind)], bindings, meanShare, fluxes);
    }
  }
  for (let face = 0; face < faces.count; face++) {
    if (faces.cellOf(face, 1) < 0) continue;
    let flux = 0;
    for (let k = face * faces.pointCount; k < (face + 1) * faces.pointCount; k++) flux += faces.weights[k] * fluxes[k];
    perCell[faces.cellOf(face, 0)] -= flux;
    perCell[faces.cellOf(face, 1)] += flux;
  }
  return perCell;
}

/**
 * Per cell, the remainder of third order (Endtmayer, Langer and Wick, equation 19): the error of the trapezoidal rule
 * for the Lagrangian's change from one pair to the other. What a formula of several integrals adds has no place.
 */
export function cellRemainders(
  discretisation: Discretisation,
  goal: Goal,
  from: PrimalDual,
  to: PrimalDual,
): Float64Array {
  const perCell = new Float64Array(discretisation.mesh.cellCount);
  const changes = KINDS.map(([, key]) => to[key].map((value, dof) => value - from[key][dof]));
  for (const { term, factor, context } of lagrangian(discretisation, goal, to)) {
    if (isLinear(term)) continue;
    for (const end of [from, to]) {
      const bindings = { ...context, solution: end.state, test: end.adjoint };
      addCellIntegrals(term, bindings, end === to ? factor : -factor, perCell);
      KINDS.forEach(([kind], k) =>
        addCellIntegrals(slopeOf(term, kind), { ...bindings, direction: changes[k] }, -factor / 2, perCell),
      );
    }
  }
  return perCell;
}
