import type { NodalField } from '@x/fem';
import { cellDiameter, type Mesh } from '@x/mesh';
import type { Field, Figure, Frame, Section } from '@x/report';
import type { Fields } from '../fields.js';
import { countText } from '../wording.js';
import type { Snapshot } from './snapshot.js';
import { thinned } from './thinning.js';
import { boundaryView, viewOf, type View } from './views.js';

const MOST_ADJOINTS = { still: 6, frame: 2 };
/** In all frames together. */
const [MOST_PICTURES, MOST_CELLS] = [160, 2e6];

type Frames = NonNullable<Snapshot['frames']>;

const nameOf = ({ name, components }: NodalField): string => (components > 1 ? `|${name}|` : name);

const meshFigure = (view: View, mesh: Mesh, where = ''): Figure =>
  view.perCell((cell) => cellDiameter(mesh, cell), {
    title: `Mesh${where}`,
    caption: `The sizes of its ${countText(mesh.cellCount, 'cell')}.`,
    scale: 'sizes',
    showsEdges: true,
  });

function* adjointFigures(view: View, goal: string, adjoint: readonly NodalField[]): Generator<Figure> {
  for (const field of adjoint)
    yield view.field(field, {
      title: `Adjoint ${nameOf(field)} for ${goal}`,
      scale: 'signed',
    });
}

/** Generators keep the values of only one picture in memory. */
function* solutionFigures(view: View, { mesh, solution, degrees }: Fields): Generator<Figure> {
  if (mesh.dimension === 3) {
    const boundary = boundaryView(mesh);
    yield meshFigure(boundary, mesh, ' on the boundary');
    for (const [index, field] of solution.entries())
      yield boundary.field(field, {
        title: `${nameOf(field)} on the boundary`,
        range: rangeOver([{ mesh, solution }], index),
      });
  }
  const where = mesh.dimension === 3 ? ' in three cuts' : '';
  yield meshFigure(view, mesh, where);
  for (const field of solution) yield view.field(field, { title: nameOf(field) + where });
  if (degrees)
    yield view.perCell((cell) => degrees[cell], { title: 'Degree of the elements', showsEdges: mesh.dimension > 1 });
}

function* goalFigures(view: View, goals: readonly [string, Fields['goals'][string]][]): Generator<Figure> {
  for (const [goal, { adjoint, indicators }] of goals) {
    yield* adjointFigures(view, goal, adjoint);
    yield view.perCell((cell) => Math.abs(indicators[cell]), { title: `Error indicators for ${goal}`, scale: 'log' });
  }
}

function stillSections(fields: Fields, note: string | undefined): Section[] {
  const view = viewOf(fields.mesh, fields.solution[0]);
  const goals = Object.entries(fields.goals);
  const shown = goals.slice(0, MOST_ADJOINTS.still);
  const solution = { title: 'Mesh and solution', text: note, figures: solutionFigures(view, fields) };
  const text = `An adjoint shows how much a source at each place would change its goal, and so where the mesh must be fine.${
    goals.length > shown.length ? ` These are the first ${shown.length} of ${goals.length}.` : ''
  }`;
  return shown.length > 0 ? [solution, { title: 'Adjoints', text, figures: goalFigures(view, shown) }] : [solution];
}

/** Of the nodal values in all frames, so that a colour keeps its meaning in time, and round-off on a boundary makes no pattern. */
function rangeOver(frames: readonly Pick<Fields, 'mesh' | 'solution'>[], index: number): Field['range'] {
  let [low, high] = [Infinity, -Infinity];
  for (const { mesh, solution } of frames) {
    const { values, components } = solution[index];
    const size = values.length / mesh.cellCount / components;
    for (let start = 0; start < values.length; start += size * components)
      for (let node = start; node < start + size; node++) {
        let square = 0;
        for (let c = 0; c < components; c++) square += values[node + c * size] ** 2;
        const value = components === 1 ? values[node] : Math.sqrt(square);
        if (value < low) low = value;
        if (value > high) high = value;
      }
  }
  return [low, high];
}

function* timeFrames(all: Frames): Generator<Frame> {
  const { solution: fields, goals: named } = all[0];
  const pictures = 1 + fields.length * (1 + Math.min(Object.keys(named).length, MOST_ADJOINTS.frame));
  const cells = Math.max(...all.map(({ mesh }) => mesh.cellCount));
  const frames = thinned(all, Math.min(MOST_PICTURES / pictures, MOST_CELLS / cells));
  const ranges = fields.map((_, index) => rangeOver(frames, index));
  let last: { mesh: Mesh; view: View } | undefined;
  for (const { time, mesh, solution, goals } of frames) {
    if (last?.mesh !== mesh) last = { mesh, view: viewOf(mesh) };
    const { view } = last;
    const adjoints = Object.entries(goals).slice(0, MOST_ADJOINTS.frame);
    const figures = [
      meshFigure(view, mesh),
      ...solution.map((field, index) => view.field(field, { title: nameOf(field), range: ranges[index] })),
      ...adjoints.flatMap(([goal, { adjoint }]) => [...adjointFigures(view, goal, adjoint)]),
    ];
    yield { label: `t = ${Number(time.toPrecision(6))}`, figures };
  }
}

export function meshSections({ result, fields, frames, mesh }: Snapshot): Section[] {
  const text = result.samples === undefined ? undefined : 'The random parameters are at their centres here.';
  if (fields) return stillSections(fields, text);
  if (frames?.length) return [{ title: 'Mesh, solution and adjoint in time', text, frames: timeFrames(frames) }];
  return mesh
    ? [{ title: 'The mesh of all samples', figures: solutionFigures(viewOf(mesh), { mesh, solution: [], goals: {} }) }]
    : [];
}
