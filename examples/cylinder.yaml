# Steady flow at Reynolds number 20: the benchmark 2D-1 of Schäfer and Turek.
title: Flow around a cylinder
mesh:
  shape: { rectangle: [[0, 0], [2.2, 0.41]] }
  holes:
    cylinder: { circle: { center: [0.2, 0.2], radius: 0.05 } }
  boundaries:
    inlet: x == 0
    walls: y == 0 or y == 0.41
fields:
  u: { test: v, components: 2, degree: 3 }
  p: { test: q, degree: 2 }
define:
  nu: 0.001
  inflow: 1.2 * y * (0.41 - y) / 0.41^2
equation: >
  integral(nu * inner(grad(u), grad(v)) + dot(dot(grad(u), u), v) - p * div(v) + q * div(u)) = 0
dirichlet:
  inlet: { u: [inflow, 0] }
  walls: { u: [0, 0] }
  cylinder: { u: [0, 0] }
goals:
  drag: -500 * reaction(u, cylinder)[0]
  lift: -500 * reaction(u, cylinder)[1]
  pressureDrop: at(p, [0.15, 0.2]) - at(p, [0.25, 0.2])
tolerance: 1e-5
