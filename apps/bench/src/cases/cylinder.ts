import { triangulate } from '@x/mesh';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CaseMaker } from '../case.js';
import { example, goalpost } from '../ours.js';
import { fenics, freefem } from '../peers.js';
import { CYLINDER_DRAG as reference } from '../references.js';

const RADIUS = 0.05;

/** A polygon of this radius has the circle's area, which removes the leading error in the drag. */
const radiusOfEqualArea = (sides: number): number =>
  RADIUS * Math.sqrt((2 * Math.PI) / sides / Math.sin((2 * Math.PI) / sides));

const rowsOf = (values: Float64Array | Int32Array, width: number): number[][] =>
  Array.from({ length: values.length / width }, (_, k) => [...values.subarray(k * width, (k + 1) * width)]);

/** FEniCS has no mesher of its own, and gets its first mesh for free. Returns the file's path. */
function writeFirstMesh(folder: string, sides: number, radius: number, size: number): string {
  const angles = Array.from({ length: sides }, (_, k) => k * ((2 * Math.PI) / sides));
  const polygon = angles.map((angle): [number, number] => [
    0.2 + radius * Math.cos(angle),
    0.2 + radius * Math.sin(angle),
  ]);
  const { vertices, cells } = triangulate({
    shape: {
      rectangle: [
        [0, 0],
        [2.2, 0.41],
      ],
    },
    holes: { cylinder: { polygon } },
    size,
  });
  const path = join(folder, `channel-${sides}.json`);
  writeFileSync(path, JSON.stringify({ points: rowsOf(vertices, 2), triangles: rowsOf(cells, 3) }));
  return path;
}

export const cylinder: CaseMaker = (folder, quick) => {
  const target = quick ? 3e-2 : 1e-5;
  const flow = example('cylinder.yaml');
  const problem = { ...flow, goals: { drag: flow.goals.drag }, tolerance: target };
  const sides = quick ? 32 : 256;
  return {
    title: `The drag of the cylinder, to ${target.toExponential()}`,
    reference,
    tolerance: target,
    clock: 'process',
    target: { speedUp: 5 },
    contenders: [
      ...goalpost(join(folder, 'cylinder.json'), problem, 'converged'),
      fenics('adaptive solver', 'cylinder.py', {
        method: 'goal-oriented',
        mesh: writeFirstMesh(folder, sides, radiusOfEqualArea(sides), 0.1),
        degree: 3,
        fraction: 0.8,
        tolerance: 0.3 * target,
        solver: 'mumps',
      }),
      fenics('uniform and curved', 'cylinder.py', {
        method: 'curved',
        mesh: writeFirstMesh(folder, 24, RADIUS, 0.2),
        degree: 4,
        refinements: quick ? 0 : 1,
        solver: 'mumps',
      }),
      freefem('Hessian metric', 'cylinder.edp', { sides: quick ? 32 : 192, level: 0.2, reference, target }),
    ],
  };
};
