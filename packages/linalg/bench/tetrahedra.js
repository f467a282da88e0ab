// Matrices with the pattern of Lagrange elements on tetrahedra, for the benchmark and the tests.

/** The four vertices of each cell, for side³ cubes cut into six tetrahedra each (Kuhn's triangulation). */
export function cubeCells(side) {
  const [x, y, z] = [1, side + 1, (side + 1) ** 2];
  const paths = [x, y, z].flatMap((a) => [x, y, z].filter((b) => b !== a).map((b) => [0, a, a + b, x + y + z]));
  return Array.from({ length: side ** 3 }, (_, cube) => {
    const corner = (cube % side) * x + (Math.floor(cube / side) % side) * y + Math.floor(cube / side ** 2) * z;
    return paths.map((path) => path.map((step) => corner + step));
  }).flat();
}

/** Numbers the vertices, edges, faces and cells that carry unknowns, and finds those that share a cell. */
function findEntities(cells, degree) {
  const inner = degree - 1;
  const nodesInside = [1, inner, (inner * (inner - 1)) / 2, (inner * (inner - 1) * (inner - 2)) / 6];
  const entities = new Map();
  for (const cell of cells) {
    const own = [];
    for (let subset = 1; subset < 16; subset++) {
      const vertices = cell.filter((_, i) => subset & (1 << i)).sort((a, b) => a - b);
      const nodes = nodesInside[vertices.length - 1];
      if (nodes === 0) continue;
      const key = vertices.join();
      if (!entities.has(key)) entities.set(key, { nodes, first: 0, neighbours: new Set() });
      own.push(entities.get(key));
    }
    for (const entity of own) for (const other of own) entity.neighbours.add(other);
  }
  return [...entities.values()];
}

/** The values are those of the graph's Laplacian plus the identity; Cholesky's cost depends on the pattern alone. */
export function lagrangeMatrix(cells, degree, components = 1) {
  const entities = findEntities(cells, degree);
  let size = 0;
  let entries = 0;
  for (const entity of entities) {
    entity.first = size;
    size += components * entity.nodes;
    for (const other of entity.neighbours) entries += components ** 2 * entity.nodes * other.nodes;
  }
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(entries);
  const values = new Float64Array(entries).fill(-1);
  for (const { first, nodes, neighbours } of entities) {
    const coupled = [];
    for (const other of [...neighbours].sort((a, b) => a.first - b.first)) {
      for (let i = 0; i < components * other.nodes; i++) coupled.push(other.first + i);
    }
    for (let row = first; row < first + components * nodes; row++) {
      columns.set(coupled, rowStart[row]);
      values[rowStart[row] + coupled.indexOf(row)] = coupled.length;
      rowStart[row + 1] = rowStart[row] + coupled.length;
    }
  }
  return { size, rowStart, columns, values };
}
