import type { Model, ProblemDefinition } from '@x/fem';
import type { MeshDescription } from './mesh-description.js';
import type { Method } from './method.js';

/** Absolute (`1e-6`) or relative (`'0.1%'`). */
export type Tolerance = number | string;

/** The content of a problem file. It has either `fields` and an `equation`, or a `model`. */
export interface Problem extends Partial<Pick<ProblemDefinition, 'fields' | 'define' | 'equation' | 'dirichlet'>> {
  readonly format?: 1;
  readonly title?: string;
  readonly mesh: MeshDescription;
  readonly model?: Model;
  readonly goals: Readonly<Record<string, string | { readonly of: string; readonly tolerance?: Tolerance }>>;
  /** Default `'0.1%'`. */
  readonly tolerance?: Tolerance;
  readonly limits?: { readonly dofs?: number; readonly seconds?: number };
  readonly method?: Method;
}
