# A chip heats an aluminium block that is cooled by air. Lengths are in metres, temperatures in °C.
title: A chip on a heat sink
mesh:
  shape: { rectangle: [[0, 0], [0.04, 0.01]] }
  regions:
    chip: { rectangle: [[0.015, 0], [0.025, 0.002]] }
  boundaries:
    board: y == 0
model:
  diffusion:
    diffusivity: { chip: 150, else: 237 }
    source: { chip: 1e7, else: 0 }
    conditions:
      boundary: { transfer: { coefficient: 80, ambient: 25 } }
      board: insulated
goals:
  hottest: at(u, [0.02, 0])
  surface: mean(u, boundary)
tolerance: 1e-4
