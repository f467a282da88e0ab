import { expect, it } from 'vitest';
import { check, solve, type Problem, type ProblemError } from '../src/index.js';
import { parseSource } from '../src/input/source.js';

const MESH = `mesh:
  shape: { polygon: [[0, 0], [2, 0], [1, 1], [0, 1]] }
  holes: { bore: { circle: { center: [0.5, 0.5], radius: 0.1 } } }
  regions: { core: { rectangle: [[0, 0], [0.3, 1]] } }
  boundaries: { left: x == 0, slope: x + y == 2, same: x == 0 }
goals: { size: integral(norm(u)^2) }
`;
const diffusion = (keys: string, conditions = 'left: { value: 0 }') =>
  `model: { diffusion: { ${keys}, conditions: { ${conditions} } } }`;
const solid = (conditions: string, keys = 'young: 1, poisson: 0.3, plane: stress') =>
  `model: { elasticity: { ${keys}, conditions: { ${conditions} } } }`;
const flow = (conditions: string, keys = 'viscosity: 1') =>
  `model: { navierStokes: { ${keys}, conditions: { ${conditions} } } }`;

// The arrow marks where the message must point.
it.each([
  [diffusion('diffusivity: 1 + →kk'), /Unknown name "kk"/],
  [diffusion('diffusivity: →[1, 2]'), /"diffusivity" cannot be a list of 2/],
  [diffusion('diffusivity: { core: →-1, else: 1 }'), /cannot be -1/],
  [diffusion('diffusivity: { →cor: 1, else: 1 }'), /"cor" matches no region/],
  [diffusion('→diffusivity: { core: 1 }'), /"diffusivity" has no value near/],
  [diffusion('diffusivity: 1, velocity: →n'), /"velocity" holds the normal/],
  [diffusion('diffusivity: →norm(diffusiveFlux)'), /defined in terms of itself/],
  [diffusion('diffusivity: 1, degree: →0'), /"degree" cannot be 0/],
  [diffusion('diffusivity: 1, initial: →u'), /depends on the solution/],
  [diffusion('diffusivity: 1, →sorce: 1'), /Unknown key "sorce"/],
  [diffusion('diffusivity: 1', 'left: { value: 2 * →u }'), /depends on the solution/],
  [diffusion('diffusivity: 1', 'left: →fixed'), /cannot be "fixed"/],
  [diffusion('diffusivity: 1', 'left: { →valu: 1 }'), /Unknown key "valu"/],
  [diffusion('diffusivity: 1', 'left: { value: 1, →flux: 1 }'), /no effect/],
  [diffusion('diffusivity: 1', '→lft: { value: 0 }'), /"lft" matches no/],
  [diffusion('diffusivity: 1', 'left: { value: 0 }, →slop: { flux: 0.1 }'), /"slop" matches no/],
  [diffusion('diffusivity: 1', 'left: { value: 0 }, →slop: insulated'), /"slop" matches no/],
  [diffusion('diffusivity: 1', 'left: { value: 0 }, →core: { flux: 1 }'), /is a region/],
  [diffusion('diffusivity: 1', '→left: { value: 0 }, same: { flux: 1 }'), /"same" overrides it/],
  ['model: { diffusion: { diffusivity: 1, →conditions: { left: { flux: 1 } } } }', /Nothing holds u/],
  [`${diffusion('diffusivity: 1')}\n→equation: integral(v) = 0`, /cannot be combined/],
  [`${diffusion('diffusivity: 1')}\ndefine: { →u: 1 }`, /already an unknown/],
  ['model: { diffusion: { diffusivity: 1 }, →navierStokes: { viscosity: 1 } }', /more than one/],
  ['→model: {}', /No model/],
  ['model: { →elasticity: { young: 1, poisson: 0.3 } }', /plane stress or plane strain/],
  ['model: { →elasticity: { young: 1, plane: stress } }', /incomplete/],
  [solid('left: fixed', 'young: 1, poisson: →0.5, plane: strain'), /"poisson" cannot be 0.5/],
  [solid('left: fixed, →slope: roller'), /slanted or curved/],
  [solid('left: fixed, →bore: symmetry'), /slanted or curved/],
  [solid('left: { displacement: →[0, 0, 0] }'), /has 2 components/],
  [solid('left: fixed, slope: { traction: →1 }'), /"traction" cannot be a scalar/],
  [`${solid('left: fixed')}\ndefine: { →stress: 1 }`, /already defined by the model/],
  [`${solid('left: fixed, bore: { pressure: 1 }')}\ndefine: { →n: 1 }`, /hides the normal/],
  ['model: { navierStokes: { viscosity: 1, →conditions: { left: wall } } }', /has no condition/],
  [flow('boundary: wall, left: { inflow: →u }'), /"inflow" cannot be a list/],
  [flow('boundary: wall, left: { inflow: →p }'), /"inflow" depends on the solution/],
  [flow('boundary: wall, left: outflow', 'viscosity: 1, forces: { F: →left }'), /needs Dirichlet data/],
  [flow('boundary: wall', 'viscosity: 1, forces: { →p: bore }'), /already a field/],
])('points at the fault in %s', async (marked, message) => {
  const { problem, locate } = parseSource(MESH + marked.replace('→', ''), 'problem.yaml');
  const error = (await check(problem as Problem).catch(locate)) as ProblemError;
  const before = (MESH + marked).split('→')[0].split('\n');
  expect(error.message).toMatch(message);
  expect(error.message + error.suggestion).not.toMatch(/model_|test_/);
  expect(error.place).toMatchObject({ line: before.length, column: before.at(-1)!.length + 1 });
});

it("names the user's key when a coefficient is not finite", async () => {
  const { problem } = parseSource(MESH + diffusion('diffusivity: 1, source: log(x - 1)'), 'problem.yaml');
  await expect(solve(problem as Problem)).rejects.toThrow('"log(x - 1)" (under model.diffusion.source)');
});
