import type { CycleFields } from '@x/dwr';
import { sampleField, type NodalField } from '@x/fem';
import { writeVtu, type Mesh, type PointField } from '@x/mesh';

/** The mesh of a cycle with the solution, and each goal's adjoint and indicators. It survives `structuredClone`. */
export interface Fields extends CycleFields {
  readonly mesh: Mesh;
}

/** The text of a VTU file for ParaView. */
export function fieldsToVtu({ mesh, solution, goals, degrees }: Fields): string {
  const entry = (name: string, field: NodalField): [string, PointField] => [
    name,
    { components: field.components, sample: (cell, points, out) => sampleField(mesh, field, cell, points, out) },
  ];
  const named = Object.entries(goals);
  return writeVtu(mesh, {
    degree: Math.max(...solution.map((field) => field.degree)),
    pointData: Object.fromEntries([
      ...solution.map((field) => entry(field.name, field)),
      ...named.flatMap(([goal, { adjoint }]) => adjoint.map((field) => entry(`adjoint ${goal} ${field.name}`, field))),
    ]),
    cellData: {
      ...(degrees && { degree: degrees }),
      ...Object.fromEntries(named.map(([goal, { indicators }]) => [`indicators ${goal}`, indicators])),
    },
  });
}
