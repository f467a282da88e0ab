import { compile, type Scalar } from '@x/expr';
import { variable } from '@x/expr/internal';
import { refine, type Mesh } from '@x/mesh';
import { boundsOf } from '../assembly/places.js';
import { allTerms, type Problem } from '../problem/problem.js';
import { range } from '../vectors.js';
import { switchesIn } from './zero-sets.js';

const SAMPLES = 16;
/** Of the whole interval. A shorter cell would make the matrix all but singular. */
const SHORTEST = 1e-8;
const MOST_ROUNDS = 8;

function signOf(level: Scalar): (x: number) => boolean {
  const kernel = compile([level], [variable({ kind: 'coordinate', axis: 0 })]);
  const [at, out] = [new Float64Array(1), new Float64Array(1)];
  return (x) => {
    kernel(1, at.fill(x), out, out);
    return out[0] < 0;
  };
}

/** Of the points in a range at which a sign changes, as far as samples show them, the one nearest to its middle. */
function changeWithin(signs: readonly ((x: number) => boolean)[], low: number, high: number): number | undefined {
  const samples = range(SAMPLES + 1).map((k) => low + ((high - low) * k) / SAMPLES);
  for (const k of range(SAMPLES).sort((a, b) => Math.abs(a - SAMPLES / 2) - Math.abs(b - SAMPLES / 2))) {
    let [left, right] = [samples[k], samples[k + 1]];
    const sign = signs.find((of) => of(left) !== of(right));
    if (!sign) continue;
    for (let middle = (left + right) / 2; left < middle && middle < right; middle = (left + right) / 2) {
      if (sign(middle) === sign(left)) left = middle;
      else right = middle;
    }
    return right;
  }
  return undefined;
}

/** Gives a mesh of intervals a vertex wherever data jump or have a kink. */
export function withVerticesAtJumps(problem: Problem, start: Mesh): Mesh {
  const { low, high, extent } = boundsOf(start);
  const signs = switchesIn(
    allTerms(problem).map((term) => term.integrand),
    [low, high],
  ).map(signOf);
  const margin = SHORTEST * extent;
  let mesh = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { vertices, cells } = mesh;
    const cuts = range(mesh.cellCount).map((cell) => {
      const [from, to] = [vertices[cells[2 * cell]] + margin, vertices[cells[2 * cell + 1]] - margin];
      return from < to ? changeWithin(signs, from, to) : undefined;
    });
    if (cuts.every((cut) => cut === undefined)) break;
    const { mesh: halved, parents } = refine(
      mesh,
      cuts.map((cut) => Number(cut !== undefined)),
    );
    const moved = halved.vertices.slice();
    halved.cells.forEach((vertex, k) => {
      if (vertex >= vertices.length) moved[vertex] = cuts[parents[k >> 1]] ?? moved[vertex];
    });
    mesh = { ...halved, vertices: moved };
  }
  return mesh;
}
