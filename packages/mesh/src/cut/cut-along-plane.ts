import { bulgesOfEdges } from '../bulges.js';
import { isAffine } from '../cell-map.js';
import { determinantsOfTetrahedron } from '../curved-tetrahedron.js';
import { MeshError } from '../error.js';
import type { Mesh } from '../mesh.js';
import { referenceCell } from '../reference-cell.js';
import { SimplexForest } from '../refine/simplices/forest.js';
import { collectLeaves } from '../refine/simplices/leaves.js';
import { difference, dot, normalOfSide, vertexAt } from '../tetrahedron.js';
import { entities } from '../topology.js';
import { vertexSlider } from './slide.js';

/** What `cutAlongPlane` cuts, and what it must keep. */
export interface CutOptions {
  /** A vertex this close to a plane lies on it. */
  readonly tolerance: number;
  /** The sides to cut. By default, all cells are cut. */
  readonly sides?: Iterable<number>;
  /** Planes that no vertex may leave or pass through. */
  readonly keep?: readonly (readonly number[])[];
}

/** An edge with its ends on either side of the plane. */
interface Crossing {
  readonly edge: number;
  readonly from: number;
  readonly to: number;
}

const EDGES = referenceCell('tetrahedron').entities[1];
/** An end within this share of an edge from the plane is moved onto it, since a cut there would make slivers. */
const NEAR = 0.3;

function heightOver(plane: readonly number[], point: readonly number[], tolerance: number): number {
  const height = (dot(plane, point) + plane[3]) / Math.sqrt(dot(plane, plane));
  return Math.abs(height) <= tolerance ? 0 : height;
}

const edgesOfSide = (side: number): number[] =>
  EDGES.flatMap((ends, local) => (ends.includes(side & 3) ? [] : 6 * (side >> 2) + local));

/**
 * Makes tetrahedra follow the plane a x + b y + c z + d = 0, by sliding nearby vertices onto it and splitting the edges
 * that still cross it. The domain and all names stay as they are. Through curved cells, the cut is only nearly plane.
 */
export function cutAlongPlane(start: Mesh, plane: readonly number[], options: CutOptions): Mesh {
  if (start.shape !== 'tetrahedron') {
    throw new MeshError(`A mesh of ${start.shape} cells cannot be cut along a plane`, 'Use tetrahedra.');
  }
  const { tolerance, keep = [] } = options;
  const sides = options.sides && [...options.sides];
  const mesh = { ...start, vertices: start.vertices.slice() };
  const heights = Array.from({ length: mesh.vertexCount }, (_, v) => heightOver(plane, vertexAt(mesh, v), tolerance));
  const crosses = ({ from, to }: Crossing): boolean => heights[from] * heights[to] < 0;
  const { ofCell } = entities(mesh, 1);
  const found = new Map<number, Crossing>();
  for (const use of sides?.flatMap(edgesOfSide) ?? ofCell.keys()) {
    const [from, to] = EDGES[use % 6].map((local) => mesh.cells[4 * Math.floor(use / 6) + local]);
    const crossing = { edge: ofCell[use], from, to };
    if (crosses(crossing)) found.set(crossing.edge, crossing);
  }
  if (found.size === 0) return start;
  const chord = ({ from, to }: Crossing): number[] => difference(vertexAt(mesh, to), vertexAt(mesh, from));
  const length = (crossing: Crossing): number => Math.hypot(...chord(crossing));
  const share = ({ from, to }: Crossing): number => heights[from] / (heights[from] - heights[to]);

  const slides = [...found.values()]
    .map((crossing) => (share(crossing) < 0.5 ? crossing : { ...crossing, from: crossing.to, to: crossing.from }))
    .filter((crossing) => share(crossing) < NEAR)
    .sort((a, b) => share(a) * length(a) - share(b) * length(b));
  const slide = vertexSlider(mesh, new Set(slides.map(({ from }) => from)));
  for (const crossing of slides) {
    if (!crosses(crossing)) continue;
    const from = vertexAt(mesh, crossing.from);
    const to = chord(crossing).map((step, i) => from[i] + share(crossing) * step);
    const stays = (other: readonly number[]): boolean => {
      const [before, after] = [from, to].map((point) => heightOver(other, point, tolerance));
      return before === 0
        ? Math.abs(heightOver(other, from, 0) - heightOver(other, to, 0)) <= 1e-6 * tolerance
        : before * after >= 0;
    };
    if (keep.every((other) => other === plane || stays(other)) && slide(crossing.from, to)) heights[crossing.from] = 0;
  }

  const forest = new SimplexForest(mesh);
  for (const crossing of [...found.values()].filter(crosses).sort((a, b) => length(b) - length(a))) {
    const { edge, from, to } = crossing;
    const bulge = Array.from(forest.bulges?.subarray(3 * edge, 3 * edge + 3) ?? [0, 0, 0]);
    const root = rootOfParabola(heights[from], heights[to], dot(plane, bulge) / Math.sqrt(dot(plane, plane)));
    for (const leaf of forest.leavesAround(edge, [])) {
      const local = EDGES.findIndex((_, e) => forest.edge(leaf, e) === edge);
      forest.split(leaf, local, forest.corner(leaf, EDGES[local][0]) === from ? root : 1 - root);
    }
  }
  const cut = collectLeaves(mesh, forest).mesh;
  if (!sides || !mesh.bulges) return cut;
  straightenCuts(mesh, forest, sides, (vertex) => !heights[vertex]);
  const straightened = collectLeaves(mesh, forest).mesh;
  for (let cell = 0; cell < cut.cellCount; cell++) {
    if (!isAffine(straightened, cell) && Math.min(...determinantsOfTetrahedron(straightened, cell)) < 0) return cut;
  }
  return straightened;
}

/** The s between 0 and 1 at which (1 - s) start + s end + s (1 - s) bulge vanishes. */
function rootOfParabola(start: number, end: number, bulge: number): number {
  const slope = end - start + bulge;
  return (2 * start) / (Math.sign(start) * Math.sqrt(slope * slope + 4 * bulge * start) - slope);
}

/** A cut across a flat face with a curved rim inherits a bend within the face, which can go without changing it. */
function straightenCuts(
  mesh: Mesh,
  forest: SimplexForest,
  sides: readonly number[],
  isOnPlane: (vertex: number) => boolean,
): void {
  const { count, ofCell } = entities(mesh, 1);
  const bulges = bulgesOfEdges(mesh) ?? [];
  const visit = (node: number, facet: number): void => {
    const child = forest.children[node];
    if (child > 0) {
      return EDGES[forest.splitAt[node]].forEach((kept, k) => kept !== facet && visit(child + k, facet));
    }
    EDGES.forEach((ends, local) => {
      const edge = forest.edge(node, local);
      const isCut = edge >= count && ends.every((end) => end !== facet && isOnPlane(forest.corner(node, end)));
      if (isCut) forest.bulges?.fill(0, 3 * edge, 3 * edge + 3);
    });
  };
  for (const side of sides) {
    const vectors = edgesOfSide(side).map((use) => Array.from(bulges.slice(3 * ofCell[use], 3 * ofCell[use] + 3)));
    const normal = normalOfSide(mesh, side);
    if (vectors.every((vector) => Math.abs(dot(vector, normal)) <= 1e-9 * Math.hypot(...vector)))
      visit(side >> 2, side & 3);
  }
}
