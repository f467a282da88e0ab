import { InputError } from '@x/expr';
import type { Field } from '../problem/fields.js';

/** Point smoothers need diffusion in every field, which a saddle point lacks. */
export const unsuitableField = (fields: readonly Field[]): Field | undefined =>
  fields.find(({ diffusive, constrains }) => !diffusive || constrains !== undefined);

export function checkSuitsMultigrid(fields: readonly Field[]): void {
  const field = unsuitableField(fields);
  if (!field) return;
  throw new InputError(
    `Multigrid needs diffusion in every field, but "${field.name}" has none`,
    { path: ['method', 'solver'] },
    'Choose "direct", or remove it.',
  );
}
