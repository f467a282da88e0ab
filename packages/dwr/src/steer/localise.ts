import { cellRemainders, cellResiduals, difference, plus, shareAmongVertices, type PrimalDual } from '@x/fem/internal';
import { spreadOverCells } from '../cell-sizes.js';
import type { Estimate } from '../estimate/estimator.js';
import { highestSpace } from '../estimate/saturation.js';
import { weightedResiduals, weightsOf, type Adjoints } from '../estimate/weighing.js';
import type { Setting } from '../goal-state.js';
import { topDegree, type Level } from '../level.js';
import type { Method } from '../method.js';

/** The signed estimate of the discretisation error, shared among the vertices or among the cells. */
type Shares = { readonly perVertex: Float64Array } | { readonly perCell: Float64Array };
type Localisation = (level: Level, estimate: Estimate, weights: PrimalDual, setting: Setting) => Shares;

const pairOf = ({ embedded }: Level, { adjoints }: Estimate): PrimalDual => ({
  state: embedded.state,
  adjoint: adjoints.base.adjoint,
});

/** Takes off what the discrete equations were tested with. By Galerkin orthogonality that changes no sum. */
function filtered(level: Level, { state, adjoint }: PrimalDual): PrimalDual {
  const inside = state.map((value, dof) => (level.higher.constrained[dof] ? 0 : value));
  return {
    state: topDegree(level, inside).map((value, dof) => value + state[dof] - inside[dof]),
    adjoint: topDegree(level, adjoint),
  };
}

function filteredShares(level: Level, adjoints: Adjoints): Float64Array {
  const { primal, adjoint } = weightedResiduals(level, adjoints, filtered(level, weightsOf(level, adjoints)));
  return shareAmongVertices(level.higher, plus(primal, adjoint));
}

/** The part of the estimate that no residual of u_h or z_h holds: see `weightedResiduals`. */
function dirichletShares({ higher }: Level, { adjoints }: Estimate, { state }: PrimalDual): Float64Array {
  const { adjointResidual } = adjoints.improved;
  return shareAmongVertices(
    higher,
    state.map((weight, dof) => (higher.constrained[dof] * adjointResidual[dof] * weight) / 2),
  );
}

const LOCALISATIONS: Record<NonNullable<Method['localisation']>, Localisation> = {
  // Endtmayer, Langer and Wick, equation (16). A weight times a hat function lies in the highest space.
  partition(level, estimate, weights) {
    const highest = highestSpace(level);
    const [at, by] = [pairOf(level, estimate), weights].map(({ state, adjoint }) => ({
      state: highest.interpolate(level.higher, state),
      adjoint: highest.interpolate(level.higher, adjoint),
    }));
    const residual = highest.residual(at.state);
    const { gradient } = highest.linearisedGoal(estimate.goal, at.state);
    const products = difference(gradient, highest.adjointAction(at.state, at.adjoint)).map(
      (adjointResidual, dof) => (adjointResidual * by.state[dof] - residual[dof] * by.adjoint[dof]) / 2,
    );
    const dirichlet = dirichletShares(level, estimate, weights);
    return { perVertex: shareAmongVertices(highest, products).map((share, vertex) => share + dirichlet[vertex]) };
  },
  // Braack and Ern: nodal residuals times filtered weights.
  filtering(level, { adjoints, extended }) {
    const companion = extended?.companion;
    const [own, other] = [
      filteredShares(level, adjoints),
      companion && filteredShares(companion.level, companion.adjoints),
    ];
    return { perVertex: own.map((share, vertex) => share + (other?.[vertex] ?? 0)) };
  },
  cells(level, estimate, weights, { mesh, sizes }) {
    const dirichlet = spreadOverCells(mesh, sizes, dirichletShares(level, estimate, weights));
    const residuals = cellResiduals(level.higher, estimate.goal, pairOf(level, estimate), filtered(level, weights));
    return { perCell: residuals.map((share, cell) => share / 2 + dirichlet[cell]) };
  },
};

export function localise(way: keyof typeof LOCALISATIONS, level: Level, estimate: Estimate, setting: Setting): Shares {
  return LOCALISATIONS[way](level, estimate, weightsOf(level, estimate.adjoints), setting);
}

/** Per cell, the size of its share of the estimate and of the remainder. */
export function localisedSizes(
  way: keyof typeof LOCALISATIONS,
  level: Level,
  estimate: Estimate,
  setting: Setting,
): Float64Array {
  const shares = localise(way, level, estimate, setting);
  const sizes =
    'perCell' in shares
      ? shares.perCell.map(Math.abs)
      : spreadOverCells(setting.mesh, setting.sizes, shares.perVertex.map(Math.abs));
  if (!level.enriched || estimate.extended) return sizes;
  const improved = { state: level.improved, adjoint: estimate.adjoints.improved.adjoint };
  const remainders = cellRemainders(level.higher, estimate.goal, pairOf(level, estimate), improved);
  return sizes.map((size, cell) => size + Math.abs(remainders[cell]));
}
