import { sequence } from '../arrays.js';
import type { Mesh } from '../mesh.js';
import { next, previous } from '../topology.js';
import { checkMetrics, exponential, logarithms } from './metric.js';

/** A metric is left alone if it is short of its bound by less than this factor. That ends the iteration. */
const SLACK = 1.002;

/** Per vertex, the log-Euclidean mean of the metrics (m11, m12, m22) of its triangles. */
export function metricAtVertices(mesh: Mesh, perCell: Float64Array): Float64Array {
  checkMetrics(mesh, perCell, 'cell');
  const logs = logarithms(perCell);
  const sums = new Float64Array(3 * mesh.vertexCount);
  const counts = new Int32Array(mesh.vertexCount);
  mesh.cells.forEach((vertex, corner) => {
    counts[vertex]++;
    for (let i = 0; i < 3; i++) sums[3 * vertex + i] += logs[corner - (corner % 3) + i];
  });
  counts.forEach((count, vertex) => {
    const [at, weight] = [3 * vertex, 2 / count];
    exponential(weight * sums[at], weight * sums[at + 1], weight * sums[at + 2], sums, at);
  });
  return sums;
}

/**
 * Shrinks the sizes of vertex metrics until they grow by at most the factor `growth` > 1 per unit of metric length,
 * that is, from one cell to the next. Each metric is intersected with those of its neighbours, scaled alike in all
 * directions, which keeps the aspect ratio of layers (Alauzet, Size gradation control of anisotropic meshes, 2010).
 */
export function limitGradation(mesh: Mesh, metrics: Float64Array, growth: number): Float64Array {
  checkMetrics(mesh, metrics, 'vertex');
  if (!(growth > 1)) throw new RangeError(`growth is ${growth}; it is a ratio of sizes and must exceed 1`);
  const { cells, vertices, vertexCount } = mesh;
  const limited = metrics.slice();
  if (growth === Infinity) return limited;
  const firstCorner = new Int32Array(vertexCount).fill(-1);
  const nextCorner = new Int32Array(cells.length);
  cells.forEach((vertex, corner) => {
    nextCorner[corner] = firstCorner[vertex];
    firstCorner[vertex] = corner;
  });
  const trace = (vertex: number): number => limited[3 * vertex] + limited[3 * vertex + 2];
  const isPending = new Uint8Array(vertexCount).fill(1);
  const slope = Math.log(growth);
  for (let pending = Array.from(sequence(vertexCount)); pending.length > 0;) {
    const sources = pending.sort((a, b) => trace(b) - trace(a));
    pending = [];
    for (const from of sources) {
      isPending[from] = 0;
      factorise(limited, 3 * from, source);
      for (let corner = firstCorner[from]; corner >= 0; corner = nextCorner[corner]) {
        for (let k = 0; k < 2; k++) {
          const to = cells[k === 0 ? next(corner) : previous(corner)];
          const x = vertices[2 * to] - vertices[2 * from];
          const y = vertices[2 * to + 1] - vertices[2 * from + 1];
          const length = Math.sqrt((source[0] * x + source[1] * y) ** 2 + (source[2] * y) ** 2);
          if (!intersect(limited, 3 * to, 1 / (1 + slope * length)) || isPending[to]) continue;
          isPending[to] = 1;
          pending.push(to);
        }
      }
    }
  }
  return limited;
}

const source = new Float64Array(3);
const target = new Float64Array(3);

/** The Cholesky factor [r0, r1; 0, r2] of a metric. */
function factorise(metrics: Float64Array, at: number, factor: Float64Array): void {
  factor[0] = Math.sqrt(metrics[at]);
  factor[1] = metrics[at + 1] / factor[0];
  factor[2] = Math.sqrt(Math.max(metrics[at + 2] - factor[1] ** 2, Number.EPSILON * metrics[at + 2]));
}

/** Intersects a metric with that whose factor is `scale * source`, by simultaneous reduction. True if it changed. */
function intersect(metrics: Float64Array, at: number, scale: number): boolean {
  factorise(metrics, at, target);
  // The source's factor in the coordinates in which the target is the identity.
  const a = (scale * source[0]) / target[0];
  const b = (scale * source[1] - a * target[1]) / target[2];
  const c = (scale * source[2]) / target[2];
  const half = (a * a - b * b - c * c) / 2;
  const large = (a * a + b * b + c * c) / 2 + Math.sqrt(half ** 2 + (a * b) ** 2);
  if (large <= SLACK) return false;
  const angle = Math.atan2(a * b, half) / 2;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  stretch(metrics, at, large - 1, cosine, sine);
  stretch(metrics, at, Math.max(0, (a * c) ** 2 / large - 1), -sine, cosine);
  return true;
}

function stretch(metrics: Float64Array, at: number, amount: number, u: number, v: number): void {
  const x = target[0] * u;
  const y = target[1] * u + target[2] * v;
  metrics[at] += amount * x * x;
  metrics[at + 1] += amount * x * y;
  metrics[at + 2] += amount * y * y;
}
