# A steel cantilever of 1 m by 0.1 m by 0.2 m, with 10 kN on its tip. beam.geo makes the mesh.
title: A cantilever from a Gmsh file
mesh:
  file: beam.msh
fields:
  u: { test: v, components: 3 }
define:
  E: 210e9
  nu: 0.3
  stress: E / (1 + nu) * (sym(grad(u)) + nu / (1 - 2 * nu) * div(u) * I)
  traction: [0, 0, -1e4 / 0.02]
equation: integral(inner(stress, grad(v))) = integral(dot(traction, v), tip)
dirichlet:
  wall: { u: 0 }
goals:
  deflectionInMm: -1e3 * mean(u[2], tip)
tolerance: 0.1%
