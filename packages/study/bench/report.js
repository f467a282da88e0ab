// The time and size of a report on large meshes, with a solution, an adjoint and indicators of degree 1.
import { gridMesh } from '@x/mesh';
import { reportOf } from '../dist/report/index.js';

const goal = { value: 1, error: 1e-6, discrete: 1, estimate: 1e-6, parts: { space: 1e-6 } };

function fieldOn({ cells, vertices, dimension }, waves) {
  const values = Float64Array.from(cells, (vertex) =>
    Math.sin(waves * vertices[dimension * vertex] * vertices[dimension * vertex + 1]),
  );
  return { name: 'u', components: 1, degree: 1, values };
}

for (const [shape, divisions] of [
  ['interval', [1e6]],
  ['triangle', [71, 71]],
  ['triangle', [708, 708]],
  ['tetrahedron', [56, 56, 54]],
]) {
  const mesh = gridMesh(shape, ...[0, 1].map((end) => divisions.map(() => end)), divisions);
  // Indicators that differ from cell to cell compress worst.
  const indicators = new Float64Array(mesh.cellCount).map((_, cell) => 10 ** (3 * Math.sin(cell * cell)));
  const fields = { mesh, solution: [fieldOn(mesh, 9)], goals: { goal: { adjoint: [fieldOn(mesh, 20)], indicators } } };
  const cycles = [{ dofs: mesh.vertexCount, seconds: 1, goals: { goal } }];
  const result = { format: 1, kind: 'stationary', status: 'converged', seconds: 1, goals: { goal }, cycles };
  const start = process.cpuUsage();
  const { length } = reportOf({ result, fields });
  const { user, system } = process.cpuUsage(start);
  console.log(
    `${shape}, ${mesh.cellCount} cells: ${((user + system) / 1e6).toFixed(1)} s of CPU, ${(length / 1e6).toFixed(2)} MB`,
  );
}
