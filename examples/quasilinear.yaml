# Dolejší and Congreve, section 5.2. The source is manufactured from the singular solution.
title: A quasilinear problem on an L-shape
mesh:
  shape: { polygon: [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]] }
  regions:
    corner: { rectangle: [[-0.05, -0.05], [0.05, 0.05]] }
fields:
  u: { test: v }
define:
  angle: atan2(y, x) + if(y < 0, 2 * pi, 0)
  exact: (x^2 + y^2)^(1/3) * sin(2 * angle / 3)
  f: -div((1 + exp(-norm(grad(exact))^2)) * grad(exact))
  mu: 1 + exp(-norm(grad(u))^2)
equation: integral(mu * dot(grad(u), grad(v))) = integral(f * v)
dirichlet:
  boundary: { u: exact }
goals:
  energy: integral(mu * norm(grad(u))^2, corner) / 2
tolerance: 1e-8
