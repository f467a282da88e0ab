import type { NearKernel } from '@x/linalg';
import { unknownAt } from '../space/cell-values.js';
import { componentNumbers, type Space } from '../space/space.js';
import { range } from '../vectors.js';

/** Whether the component belongs to a field that could be a displacement. */
function isOfVector({ components, mesh }: Space, number: number): boolean {
  const { field } = components[number];
  return mesh.dimension > 1 && components.filter((other) => other.field === field).length === mesh.dimension;
}

/** The components of a vector are of one kind. Any other has its own, and the multipliers after the space the last. */
export function kindsOf(space: Space, size: number): Uint16Array {
  const kinds = new Uint16Array(size).fill(space.components.length, space.size);
  if (space.components.length === 1) return kinds;
  const ofComponent = space.components.map(({ index }, number) =>
    isOfVector(space, number) ? number - index : number,
  );
  const numbers = componentNumbers(space);
  for (let dof = 0; dof < space.size; dof++) kinds[dof] = ofComponent[numbers[dof]];
  return kinds;
}

/**
 * The translations and rotations of the vectors in a space of degree 1, and the constants of its other fields.
 * `places` numbers the unknowns that take part, of which there are `size`, and is -1 at the others.
 */
export function rigidMotions(space: Space, places: Int32Array, size: number): NearKernel | undefined {
  const { mesh, components } = space;
  const { dimension, vertices, cells } = mesh;
  if (!components.some((_, number) => isOfVector(space, number))) return undefined;
  const planes = range(dimension).flatMap((second) => range(second).map((first) => [first, second]));
  const modes = range(dimension + planes.length).map(() => new Float64Array(size));
  const owners = new Float64Array(size).fill(-1);
  components.forEach((component, number) => {
    const { element, index } = component;
    const isVector = isOfVector(space, number);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (let node = 0; node < element.size; node++) {
        const unknown = unknownAt(space, component, cell, node);
        const place = unknown < 0 ? -1 : places[unknown];
        if (place < 0 || owners[place] >= 0) continue;
        const vertex = cells[cell * element.size + node];
        const along = (axis: number): number => vertices[vertex * dimension + axis] - vertices[axis];
        owners[place] = vertex * components.length + (isVector ? number - index : number);
        modes[isVector ? index : 0][place] = 1;
        planes.forEach(([first, second], k) => {
          if (isVector)
            modes[dimension + k][place] = index === first ? -along(second) : index === second ? along(first) : 0;
        });
      }
    }
  });
  const nodes = new Int32Array(size);
  for (let place = 1; place < size; place++)
    nodes[place] = nodes[place - 1] + Number(owners[place] !== owners[place - 1]);
  return { nodes, modes };
}
