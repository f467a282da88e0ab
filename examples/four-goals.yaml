# Section 7.2 of Endtmayer, Langer and Wick. At u = 0 the Jacobian is of size 1e-20.
title: The p-Laplacian with four goals
mesh:
  shape: { rectangle: [[0, 0], [5, 5]] }
  holes:
    a: { rectangle: [[1, 1], [2, 2]] }
    b: { rectangle: [[3, 1], [4, 2]] }
    c: { rectangle: [[1, 3], [2, 4]] }
    d: { rectangle: [[3, 3], [4, 4]] }
  regions:
    middle: { rectangle: [[2, 2], [3, 3]] }
fields:
  u: { test: v }
define:
  p: 4
  epsilon: 1e-10
  k: (epsilon^2 + norm(grad(u))^2)^((p - 2) / 2)
equation: integral(k * dot(grad(u), grad(v))) = integral(v)
dirichlet:
  boundary: { u: 0 }
goals:
  product: (1 + at(u, [2.9, 2.1])) * (1 + at(u, [2.1, 2.9]))
  deviation: integral(u - at(u, [2.5, 2.5]))^2
  middle: integral(u, middle)
  point: at(u, [0.6, 0.6])
tolerance: 0.02%
