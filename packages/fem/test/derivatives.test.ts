import { describe, expect, it } from 'vitest';
import type { ProblemDefinition } from '../src/index.js';
import { addScaled, dot, largestMagnitude } from '../src/vectors.js';
import { discretise, scattered } from './support.js';

const PROBLEMS: Record<string, ProblemDefinition> = {
  'a coupled system with every kind of term': {
    boundaries: { right: 'x == 1', left: 'x == 0', top: 'y == 1' },
    fields: { u: { test: 'v', components: 2, degree: 2 }, s: { test: 'w', degree: 3, zeroMean: true } },
    define: { k: { core: 'exp(s)', else: '1 + norm(grad(u))^2' } },
    equation: [
      'integral(k * inner(grad(u), grad(v)) + dot(grad(u) * u, v) * s + dot(grad(s), grad(w)) + div(u)^2 * w) = 0',
      'integral(s^3 * w + dot(u, n)^2 * dot(v, n), boundary) = integral(sin(s) * dot(grad(w), n), cut)',
      'at(s, [0.8, 0.8])^2 * at(v, [0.7, 0.2])[1] + integral(mean(s^2, core) * u[0] * w) = 0',
      'integral(h^2 * div(grad(s)) * dot(u, grad(w))) = 0',
    ],
    dirichlet: { left: { u: [0, null] }, top: { u: 0 } },
    goals: {
      nested: 'integral((s - at(u[0], [0.8, 0.6]))^2, core) / mean(exp(s), right)',
      reaction: 'norm(reaction(u, left)) * integral(dot(grad(s), n), cut)',
    },
  },
  'a symmetric nonlinear problem': {
    fields: { u: { test: 'v' } },
    equation: 'integral((1 + norm(grad(u))^2)^0.75 * dot(grad(u), grad(v)) + u^3 * v) = integral(v)',
    goals: { energy: 'sqrt(integral(norm(grad(u))^3))' },
  },
};

describe.each(Object.entries(PROBLEMS))('%s', (name, definition) => {
  const discretisation = discretise(definition, {
    shape: {
      rectangle: [
        [0, 0],
        [1, 1],
      ],
    },
    holes: { bore: { circle: { center: [0.3, 0.3], radius: 0.15 } } },
    regions: {
      core: {
        rectangle: [
          [0.5, 0.5],
          [1, 1],
        ],
      },
    },
    lines: {
      cut: [
        [0.1, 0.7],
        [0.9, 0.6],
      ],
    },
  });
  const [state, direction, weights] = [1, 2, 3].map((seed) => scattered(discretisation.constrained.length, seed));
  const [ahead, behind] = [1e-6, -1e-6].map((step) => addScaled(state.slice(), step, direction));
  const jacobian = discretisation.jacobian(state);
  const expectClose = (actual: Float64Array, expected: Float64Array, tolerance: number) =>
    expect(largestMagnitude(addScaled(actual.slice(), -1, expected))).toBeLessThan(
      tolerance * largestMagnitude(expected),
    );

  it('has its structure recognised', () => {
    expect(discretisation.problem).toMatchObject({ linear: false, symmetric: name.includes('symmetric') });
  });

  it('has the Jacobian that differences give', () => {
    const difference = addScaled(discretisation.residual(ahead), -1, discretisation.residual(behind));
    expectClose(
      jacobian.apply(direction),
      difference.map((value) => value / 2e-6),
      1e-8,
    );
  });

  it('has the transpose as its adjoint, with and without a matrix', () => {
    expect(dot(jacobian.apply(weights, true), direction) / dot(weights, jacobian.apply(direction))).toBeCloseTo(1, 10);
    expectClose(discretisation.adjointAction(state, weights), jacobian.apply(weights, true), 1e-12);
  });

  it.each([false, true])('solves with the Jacobian (transposed: %s)', (transposed) => {
    const free = direction.map((value, dof) => (discretisation.constrained[dof] ? 0 : value));
    expectClose(jacobian.solve(jacobian.apply(free, transposed), transposed), free, 1e-6);
  });

  it.each(Object.keys(definition.goals!))('has the gradient of the goal %s that differences give', (goal) => {
    const difference = (discretisation.goal(goal, ahead) - discretisation.goal(goal, behind)) / 2e-6;
    expect(dot(discretisation.linearisedGoal(goal, state).gradient, direction) / difference).toBeCloseTo(1, 6);
  });
});
