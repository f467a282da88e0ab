# The gradient is infinite at the re-entrant corner; the mesh grades itself towards it.
title: Poisson's equation on an L-shape
mesh:
  shape: { polygon: [[0, 0], [0, -1], [1, -1], [1, 1], [-1, 1], [-1, 0]] }
fields:
  u: { test: v }
equation: integral(dot(grad(u), grad(v))) = integral(v)
dirichlet:
  boundary: { u: 0 }
goals:
  total: integral(u)
tolerance: 1e-9
