# A quarter of a thick steel pipe under internal pressure, in millimetres and megapascals. Lamé solved it exactly.
title: A thick pipe under pressure
mesh:
  shape: { circle: { center: [0, 0], radius: 200 } }
  holes:
    bore: { circle: { center: [0, 0], radius: 100 } }
    cut: { polygon: [[0, 0], [0, 300], [-300, 300], [-300, -300], [300, -300], [300, 0]] }
model:
  elasticity:
    young: 210000
    poisson: 0.3
    plane: strain
    conditions:
      bore: { pressure: 100 }
      cut: symmetry
goals:
  widening: at(u, [100, 0])[0]
  peakStress: at(vonMises, [0, 100])
tolerance: 0.01%
