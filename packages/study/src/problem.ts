import type { ProblemDefinition } from '@x/fem';

/** A number, or a constant expression such as `2 * pi` or the name of a definition. */
export type Length = number | string;
export type Coordinates = readonly Length[];

export type Shape =
  | { readonly rectangle: readonly Coordinates[] }
  | { readonly polygon: readonly Coordinates[] }
  | { readonly circle: { readonly center: Coordinates; readonly radius: Length } };

export interface MeshDescription {
  readonly shape?: Shape;
  /** A Gmsh file, in place of the shapes. */
  readonly file?: string;
  readonly holes?: Readonly<Record<string, Shape>>;
  readonly regions?: Readonly<Record<string, Shape>>;
  readonly lines?: Readonly<Record<string, readonly Coordinates[]>>;
  /** Parts of the boundary, each named by a condition on the coordinates. */
  readonly boundaries?: Readonly<Record<string, string>>;
  readonly size?: Length;
  readonly divisions?: readonly number[];
}

/** Absolute (`1e-6`) or relative (`'0.1%'`). */
export type Tolerance = number | string;

export interface Method {
  readonly galerkin?: 'continuous';
  readonly refine?: 'h' | 'uniform';
  /** `none` solves once on the given mesh, without an error bar. */
  readonly estimator?: 'enriched' | 'none';
}

/** The content of a problem file. */
export interface Problem extends Pick<ProblemDefinition, 'fields' | 'define' | 'equation' | 'dirichlet'> {
  readonly format?: 1;
  readonly title?: string;
  readonly mesh: MeshDescription;
  readonly goals: Readonly<Record<string, string | { readonly of: string; readonly tolerance?: Tolerance }>>;
  /** Default `'0.1%'`. */
  readonly tolerance?: Tolerance;
  readonly limits?: { readonly dofs?: number; readonly seconds?: number };
  readonly method?: Method;
}
