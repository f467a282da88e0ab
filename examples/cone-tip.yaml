# Section 7.1 of Endtmayer, Langer and Wick, with their method. The exact value is 0.
title: The p-Laplacian at the tip of a cone
mesh:
  shape: { rectangle: [[-1, -1], [1, 1]] }
  divisions: [2, 2]
fields:
  u: { test: v, degree: 1 }
define:
  epsilon: 1e-10
  exact: sqrt(x^2 + y^2) * (x^2 - 1) * (y^2 - 1)
  f: -div((epsilon^2 + norm(grad(exact))^2) * grad(exact))
equation: integral((epsilon^2 + norm(grad(u))^2) * dot(grad(u), grad(v))) = integral(f * v)
dirichlet:
  boundary: { u: 0 }
goals:
  tip: at(u, [0, 0])
tolerance: 1e-4
method:
  cells: quadrilaterals
  localisation: partition
  marking: fixed-rate
  refineShare: 0.1
