# A cube without one octant. Three re-entrant edges meet in its centre.
title: The Fichera corner
mesh:
  shape: { box: [[-1, -1, -1], [1, 1, 1]] }
  holes:
    notch: { box: [[0, 0, 0], [1, 1, 1]] }
fields:
  u: { test: v }
equation: integral(dot(grad(u), grad(v))) = integral(v)
dirichlet:
  boundary: { u: 0 }
goals:
  total: integral(u)
tolerance: 0.1%
