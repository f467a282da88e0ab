import type { StarterKind } from './starter-kinds.js';

const PLATE = `mesh:
  # Or an interval, polygon, circle or box; or "file: part.msh" from Gmsh in place of the shape.
  shape: { rectangle: [[0, 0], [2, 1]] }
  # Parts of the boundary are named by conditions. "boundary" always names all of it.
  boundaries:
    ends: x == 0 or x == 2

# The unknowns, each with the name of its test function.
fields:
  u: { test: v }`;

const COLD_ENDS = `# Prescribed values. The rest of the boundary is insulated.
dirichlet:
  ends: { u: 0 }`;

const TOLERANCE = `# For each goal: relative, or absolute as in 1e-6.
tolerance: 0.1%`;

const STATIONARY = `title: A heated plate with cold ends

${PLATE}

# Named expressions, in any order. They may use x, y and one another.
define:
  k: 2
  heating: 12 * y

# The weak form of -div(k grad u) = heating.
equation: integral(k * dot(grad(u), grad(v))) = integral(heating * v)

${COLD_ENDS}

# The numbers that you want. The mesh adapts to them, and each comes with an error bar.
goals:
  average: mean(u)
  centre: at(u, [1, 0.5])

${TOLERANCE}`;

const TRANSIENT = `title: A plate cools down

${PLATE}

time: { end: 0.5 }
initial:
  u: sin(pi * x / 2)

# The weak form of du/dt = div(grad u). Time steps and meshes adapt by themselves.
equation: integral(dt(u) * v + dot(grad(u), grad(v))) = 0

${COLD_ENDS}

# Wrap a quantity in atEnd(…), atTime(…, 0.2), or overTime(…) for its integral over time.
goals:
  average: atEnd(mean(u))

${TOLERANCE}`;

const UNCERTAIN = `title: A plate of uncertain conductivity

${PLATE}

# They may stand in any expression. There are also lognormal and beta distributions.
parameters:
  k: { uniform: [1, 2] }
  heating: { normal: { mean: 3, sd: 0.2 } }

equation: integral(k * dot(grad(u), grad(v))) = integral(heating * v)

${COLD_ENDS}

# The result gives each goal's expectation, variance, quantiles and Sobol indices.
goals:
  average: mean(u)

# Conditions on goals and parameters.
probabilities:
  tooHot: average > 0.9

${TOLERANCE}`;

const CALIBRATION = `title: The conductivity of a plate from three thermometers

${PLATE}

# The parameters to fit. Bounds are optional.
parameters:
  k: { guess: 1, bounds: [0.1, 10] }

equation: integral(k * dot(grad(u), grad(v))) = integral(4 * v)

${COLD_ENDS}

# Sigma is the standard deviation of the noise. Inside { }, an expression with a comma needs its quotes.
measurements:
  - { of: 'at(u, [0.5, 0.5])', value: 0.76, sigma: 0.01 }
  - { of: 'at(u, [1.0, 0.5])', value: 1.00, sigma: 0.01 }
  - { of: 'at(u, [1.5, 0.5])', value: 0.74, sigma: 0.01 }
  # Or one per row of a table with the columns x, y, value and sigma:
  # - { of: 'at(u, [x, y])', file: sensors.csv }

# They are evaluated at the fit, and get confidence intervals too.
goals:
  k: k
  average: mean(u)

${TOLERANCE}`;

const NETWORK = `title: A pipeline with a compressor

# Or "network: name.net" for a GasLib file. Every quantity has its unit.
network:
  connections:
    first: { type: pipe, from: entry, to: suction, length: 40 km, diameter: 500 mm, roughness: 0.1 mm }
    station: { type: compressor, from: suction, to: discharge }
    second: { type: pipe, from: discharge, to: town, length: 40 km, diameter: 500 mm, roughness: 0.1 mm }

# The run starts from the stationary state. Without "time", that is the answer.
time: { end: 6 h }

# By node, a value or values by time, between which it changes linearly.
pressures:
  entry: 60 bar
outflows:
  town: { 1 h: 30 kg/s, 2 h: 45 kg/s }

# Or a "ratio", or an "outlet" pressure.
compressors:
  station: { lift: 5 bar }

goals:
  lowest: minOverTime(pressure(town)) # in bar
  energy: overTime(power(station)) / 3600 # in kWh

${TOLERANCE}`;

const SPRING = `# There are also normal, lognormal and beta distributions.
parameters:
  load: { uniform: [90, 110] }
  stiffness: { uniform: [40, 60] }`;

const stretchGoals = (expression: string): string =>
  `# The result gives each goal's expectation, variance, quantiles and Sobol indices.
goals:
  stretch: ${expression}

# Conditions on goals and parameters.
probabilities:
  tooLong: stretch > 2.5

${TOLERANCE}`;

const FORMULAS = `title: A spring of uncertain stiffness

${SPRING}

${stretchGoals('load / stiffness')}`;

const SIMULATOR = `title: A spring from a program of your own

${SPRING}

# The program runs once per sample, without a shell. Replace this stand-in, as with [python3, model.py, '{load}'].
# The numbers that it prints last are output[0], output[1], …
# For a UM-Bridge server, give "umbridge: URL" and "name: forward" in place of the command.
model:
  command: [node, -p, 'process.argv[1] / process.argv[2]', '{load}', '{stiffness}']

${stretchGoals('output[0]')}`;

export const STARTERS: Readonly<Record<StarterKind, string>> = {
  stationary: STATIONARY,
  transient: TRANSIENT,
  uncertain: UNCERTAIN,
  calibration: CALIBRATION,
  network: NETWORK,
  formulas: FORMULAS,
  simulator: SIMULATOR,
};
