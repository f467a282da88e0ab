import { differentiate, type Scalar } from '@x/expr';
import { differentiateInSpace, multiply, ONE, rewrite, subtract, sum, variable, ZERO } from '@x/expr/internal';
import { referenceCell } from '@x/mesh';
import { Evaluator } from '../assembly/evaluator.js';
import type { Context } from '../assembly/integrate.js';
import { patchesOf } from '../assembly/patches.js';
import { facetsPerCell } from '../assembly/places.js';
import { samplingProgram, valueProgram } from '../assembly/programs.js';
import type { Discretisation } from '../discrete/discretisation.js';
import { INTERIOR, quadrature } from '../elements/quadrature.js';
import { jet } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import type { Component } from '../space/space.js';
import { range } from '../vectors.js';
import { coveredCells } from './cell-residuals.js';
import { Faces } from './faces.js';

/** How far a function misses the strong form of one component's equation, as squared L2 norms per cell. */
export interface ResidualNorms {
  readonly inside: Float64Array;
  /** Of half the flux's jump on inner sides, and of the whole misfit of a natural boundary condition. */
  readonly sides: Float64Array;
  /** Whether the equation has a flux at all; the continuity equation of a flow has none. */
  readonly hasFlux: boolean;
}

/** Stabilising terms are no part of the strong form. They vanish with the cell size, and take second derivatives along. */
const VANISHING = 1e-30;

function factorOf({ integrand }: Term, { field, index }: Component, axes: readonly number[]): Scalar {
  const factor = differentiate(integrand, jet('test', field, index, axes));
  return rewrite([factor], ({ variable: meaning }) =>
    meaning?.kind === 'field' && meaning.axes.length > 1 ? ZERO : undefined,
  )[0];
}

function normsInside(context: Context, terms: readonly Term[], degree: number): Float64Array[] {
  const { mesh, space } = context;
  const { dimension } = mesh;
  const { points, weights } = quadrature(referenceCell(mesh.shape), INTERIOR, degree);
  const patch = {
    support: 'cell',
    dimension,
    cells: [],
    facet: INTERIOR,
    affine: false,
    share: 1,
    orientation: 1,
  } as const;
  const measure = new Evaluator(valueProgram(ONE, patch), patch, points, context);
  const parts = terms.map((term) => {
    const strong = space.components.map((component) =>
      subtract(
        factorOf(term, component, []),
        sum(range(dimension).map((a) => differentiateInSpace(factorOf(term, component, [a]), a))),
      ),
    );
    const bindings = { ...context, cellSizeFactor: VANISHING };
    return {
      covered: coveredCells(context, term),
      evaluator: new Evaluator(samplingProgram(strong, patch), patch, points, bindings),
    };
  });
  const norms = space.components.map(() => new Float64Array(mesh.cellCount));
  const residuals = new Float64Array(norms.length * weights.length);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    residuals.fill(0);
    for (const { covered, evaluator } of parts) {
      if (!covered[cell]) continue;
      const values = evaluator.run(cell);
      for (let k = 0; k < residuals.length; k++) residuals[k] += values[k];
    }
    const measures = measure.run(cell);
    for (let c = 0, k = 0; c < norms.length; c++) {
      for (let q = 0; q < weights.length; q++, k++) norms[c][cell] += weights[q] * measures[q] * residuals[k] ** 2;
    }
  }
  return norms;
}

/** Per face, component and point: the fluxes out of both cells, plus the loads on that face. */
function imbalances(context: Context, terms: readonly Term[], faces: Faces): Float64Array {
  const { mesh, space, dirichlet } = context;
  const facetCount = facetsPerCell(mesh);
  const sums = new Float64Array(faces.weights.length * space.components.length);
  for (const term of terms) {
    const covered = coveredCells(context, term);
    const fluxes = space.components.map((component) =>
      sum(
        range(mesh.dimension).map((axis) =>
          multiply(factorOf(term, component, [axis]), variable({ kind: 'normal', axis })),
        ),
      ),
    );
    const bindings = { ...context, cellSizeFactor: VANISHING };
    if (covered.includes(1)) faces.addSamples(fluxes, bindings, (side) => covered[Math.floor(side / facetCount)], sums);
    for (const { support, cells, facet, share, orientation } of patchesOf(mesh, dirichlet, term)) {
      if (support !== 'facet') continue;
      const sides = new Set(Array.from(cells, (cell) => cell * facetCount + facet));
      const loads = space.components.map((component) => factorOf(term, component, []));
      faces.addSamples(loads, context, (side) => (sides.has(side) ? share : 0), sums, orientation);
    }
  }
  return sums;
}

/** The norms of the classical residual estimators, for each component of each field in turn. */
export function residualNorms(discretisation: Discretisation, state: Float64Array): ResidualNorms[] {
  const { mesh, space, problem } = discretisation;
  const context = discretisation.equationAt(state);
  const degree = 2 * Math.max(...context.degrees.values());
  const faces = new Faces(mesh, degree);
  const { pointCount } = faces;
  const sums = imbalances(context, problem.terms, faces);
  return normsInside(context, problem.terms, degree).map((inside, c) => {
    const { field, index } = space.components[c];
    const conditions = context.dirichlet.filter((given) => given.field === field && given.component === index);
    const prescribed = new Set(conditions.flatMap(({ place }) => Array.from(mesh.sides.get(place) ?? [])));
    const sides = new Float64Array(mesh.cellCount);
    for (let face = 0; face < faces.count; face++) {
      if (prescribed.has(faces.sides[2 * face]) || prescribed.has(faces.sides[2 * face + 1])) continue;
      const start = (face * space.components.length + c) * pointCount;
      let square = 0;
      for (let q = 0; q < pointCount; q++) square += faces.weights[face * pointCount + q] * sums[start + q] ** 2;
      const other = faces.cellOf(face, 1);
      sides[faces.cellOf(face, 0)] += other < 0 ? square : square / 4;
      if (other >= 0) sides[other] += square / 4;
    }
    const flux = (term: Term): boolean => factorOf(term, space.components[c], [0]) !== ZERO;
    const isPressure = problem.fields.some(({ name, constrains }) => name === field && constrains !== undefined);
    return { inside, sides, hasFlux: !isPressure && problem.terms.some(flux) };
  });
}
