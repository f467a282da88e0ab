# The direction of a flow, from what it does to a plume. The readings were simulated with (8, 3).
title: A flow from nine sensors
mesh:
  shape: { rectangle: [[0, 0], [1, 1]] }
fields:
  u: { test: v }
parameters:
  q1: { guess: 0 }
  q2: { guess: 0 }
equation: integral(dot(grad(u), grad(v)) + dot([q1, q2], grad(u)) * v) = integral(2 * v)
dirichlet:
  boundary: { u: 0 }
measurements:
  - { of: 'at(u, [x, y])', file: sensors.csv }
goals:
  q1: q1
  q2: q2
  total: integral(u)
tolerance: 1e-4
