# Dolejší and Congreve, section 5.3: three layers follow the flow, and the cells stretch along them.
title: Convection with a Carreau law
mesh:
  shape: { rectangle: [[0, 0], [2, 1]] }
  boundaries:
    inflow: x == 0 or y == 0
    corner: (y == 1 and x >= 1.8) or (x == 2 and y >= 0.8)
fields:
  u: { test: v }
define:
  mu: 1e-4 * (1 + (1 + norm(grad(u)))^-0.4)
  b: [y, (1 - x)^2]
equation: integral(mu * dot(grad(u), grad(v)) + dot(b, grad(u)) * v) = 0
dirichlet:
  inflow:
    u: if(x > 1/8 and x < 1/2, 1, 0) + if(x > 1/2 and x < 3/4, 2, 0)
goals:
  outflow: integral(u, corner)
tolerance: 1e-5
method: { galerkin: discontinuous, refine: anisotropic-hp }
