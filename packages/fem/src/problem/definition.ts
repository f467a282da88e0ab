import type { Definition, FieldDeclaration, Formula } from '@x/expr';

/** An unknown function and its elements. */
export interface FieldDefinition extends FieldDeclaration {
  /** Of the Lagrange elements. By default a high one, and one less for a pressure. */
  readonly degree?: number;
  /** The first guess of Newton's method. */
  readonly initial?: Formula;
  /** Fixes a free constant by asking for a mean of zero. */
  readonly zeroMean?: boolean;
}

/** A value for all components, or one per component, where `null` leaves it free. */
export type DirichletValue = string | number | readonly (string | number | null)[];

/** What is added to the equation against dominant convection, and for a pressure of the velocity's degree. */
export type Stabilisation = 'none' | 'supg' | 'least-squares' | 'local-projection';

/** A problem as a problem file states it, without its mesh. */
export interface ProblemDefinition {
  /** Default 2. */
  readonly dimension?: number;
  /** Parts of the boundary, each named by a condition on the coordinates. */
  readonly boundaries?: Readonly<Record<string, string>>;
  readonly fields: Readonly<Record<string, FieldDefinition>>;
  readonly define?: Readonly<Record<string, Definition>>;
  /** The weak form, `left = right`. A list is summed. */
  readonly equation: string | readonly string[];
  /** Per place and field. Of overlapping places an inner one holds, else the later one. */
  readonly dirichlet?: Readonly<Record<string, Readonly<Record<string, DirichletValue>>>>;
  readonly goals?: Readonly<Record<string, string>>;
  /** Allows `t` and `dt`. Goals then reduce over time. `start` is 0 by default. */
  readonly time?: { readonly start?: string | number; readonly end: string | number };
  /** By field, its value at the start. */
  readonly initial?: Readonly<Record<string, Formula>>;
  /** To repeat a published computation: the points per axis of rules that then count as exact. */
  readonly gaussPoints?: { readonly equation?: number; readonly goals?: number };
  /** Default `none`. */
  readonly stabilisation?: Stabilisation;
  /** Of the linear systems. By default the one that is predicted to be faster. */
  readonly solver?: 'direct' | 'multigrid';
  /** Of the fields that state none. Default 3. */
  readonly degree?: number;
  /** The bytes beyond which a solve is refused. Default 16e9. */
  readonly memory?: number;
}
