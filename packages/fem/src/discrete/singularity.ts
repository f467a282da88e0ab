import type { SparseMatrix } from '@x/linalg';
import { cellCentre } from '../assembly/places.js';
import { describePoint, SolveError } from '../errors.js';
import type { Field } from '../problem/fields.js';
import type { Problem } from '../problem/problem.js';
import { componentNumbers, type Space } from '../space/space.js';
import type { Diagnosis, JacobianParts } from './jacobian.js';

const ROUNDING = 1e-14;
/** A constant pressure cancels only as well as curved cells are integrated. */
const PRESSURE_CANCELLATION = 1e-8;

/** Whether adding a constant to one component leaves every free equation as it is. */
function floats(
  space: Space,
  { rowStart, columns, values }: SparseMatrix,
  constrained: Uint8Array,
  component: number,
  tolerance: number,
): boolean {
  const numbers = componentNumbers(space);
  for (let dof = 0; dof < space.size; dof++) if (constrained[dof] && numbers[dof] === component) return false;
  const changes = new Float64Array(space.components.length);
  const sizes = new Float64Array(space.components.length);
  for (let row = 0; row < space.size; row++) {
    if (constrained[row]) continue;
    let change = 0;
    let size = 0;
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      if (numbers[columns[k]] !== component) continue;
      change += values[k];
      size += Math.abs(values[k]);
    }
    sizes[numbers[row]] += size;
    changes[numbers[row]] += Math.abs(change);
  }
  return sizes.some((size) => size > 0) && changes.every((change, k) => change <= tolerance * sizes[k]);
}

function freeLevelError({ name, components, constrains }: Field, index: number): SolveError {
  const zeroMean = `set "zeroMean: true" on the field "${name}"`;
  if (constrains !== undefined) {
    return new SolveError(
      'singular',
      `The system is singular: the pressure "${name}" is fixed only up to a constant, since "${constrains}" is prescribed on the whole boundary`,
      `To fix the constant, ${zeroMean}, or leave an outflow boundary free.`,
    );
  }
  const written = components > 1 ? `${name}[${index}]` : name;
  return new SolveError(
    'singular',
    `The system is singular: "${written}" has no Dirichlet data, so it is fixed only up to a constant`,
    `Prescribe it on a part of the boundary under "dirichlet" (in a model, under "conditions"), or ${zeroMean}.`,
  );
}

function likelyCause(problem: Problem, field: Field, emptyRow: boolean): [cause: string, suggestion: string] {
  if (emptyRow) {
    return problem.linear
      ? [
          'the equation vanishes there',
          'Look for a coefficient that is zero, or for integrals that leave out a region.',
        ]
      : [
          'the linearised equation vanishes there',
          'Give the field an "initial" guess at which its coefficients are not zero.',
        ];
  }
  if (!field.coercive) {
    return [
      'the likely cause is an unstable element pair (inf-sup condition), or a free constant in an enclosed part',
      `Give "${field.name}" a lower degree than the field it constrains, or set "zeroMean: true" on it.`,
    ];
  }
  if (field.components > 1) {
    return [
      'the likely cause is that the Dirichlet data leave the body, or a part of it, free to rotate or slide',
      'Prescribe enough components to stop every rigid motion.',
    ];
  }
  return [
    'the likely cause is a part of the domain without Dirichlet data, a coefficient that vanishes or varies by more than 1e10, or a resonance',
    'Check that every separate part of the mesh has Dirichlet data and that the leading coefficient is positive.',
  ];
}

export function diagnose(problem: Problem, space: Space, { matrix, constrained }: JacobianParts): Diagnosis {
  const fieldOf = (component: number): Field =>
    problem.fields.find(({ name }) => name === space.components[component].field) ?? problem.fields[0];
  return {
    checkLevels() {
      space.components.forEach(({ index }, component) => {
        const field = fieldOf(component);
        const tolerance = field.constrains !== undefined && !field.coercive ? PRESSURE_CANCELLATION : ROUNDING;
        if (!field.zeroMean && floats(space, matrix, constrained, component, tolerance))
          throw freeLevelError(field, index);
      });
    },
    explain(unknown) {
      const dof = Math.min(unknown, space.size - 1);
      const field = fieldOf(componentNumbers(space)[dof]);
      const cell = Math.floor(space.cellDofs.indexOf(dof) / space.dofsPerCell);
      const emptyRow = matrix.values
        .subarray(matrix.rowStart[dof], matrix.rowStart[dof + 1])
        .every((value) => value === 0);
      const [cause, suggestion] = likelyCause(problem, field, emptyRow);
      const where = describePoint(cellCentre(space.mesh, cell));
      return new SolveError(
        'singular',
        `The system is singular in the field "${field.name}" near ${where}; ${cause}`,
        suggestion,
      );
    },
  };
}
