# Dolejší and Congreve, section 5.1: load and goal each act on a corner of the square.
title: A semilinear problem
mesh:
  shape: { rectangle: [[0, 0], [1, 1]] }
  regions:
    source: { polygon: [[0, 0], [0.5, 0], [0, 0.5]] }
    sensor: { polygon: [[1, 1], [0.5, 1], [1, 0.5]] }
fields:
  u: { test: v }
equation: integral(dot(grad(u), grad(v)) + u^3 * v) = integral(grad(v)[0], source)
dirichlet:
  boundary: { u: 0 }
goals:
  slope: -integral(grad(u)[1], sensor)
tolerance: 1e-10
