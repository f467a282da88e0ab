# Solved during the build, so that the functions of a usual run are in the code cache.
mesh:
  shape: { rectangle: [[0, 0], [2, 1]] }
  holes:
    pipe: { circle: { center: [0.5, 0.5], radius: 0.2 } }
  boundaries:
    inlet: x == 0
fields:
  u: { test: v, degree: 2 }
define:
  k: 1 + u^2
equation: integral(k * dot(grad(u), grad(v))) = integral(sin(x) * v)
dirichlet:
  inlet: { u: 0 }
  pipe: { u: 0 }
goals:
  total: integral(u)
  probe: at(u, [1.5, 0.5])
tolerance: 1e-4
