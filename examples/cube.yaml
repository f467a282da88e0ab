title: Poisson's equation on the unit cube
mesh:
  shape: { box: [[0, 0, 0], [1, 1, 1]] }
fields:
  u: { test: v }
equation: integral(dot(grad(u), grad(v))) = integral(v)
dirichlet:
  boundary: { u: 0 }
goals:
  total: integral(u)
tolerance: 1e-6
