/** A number, or a constant expression such as `2 * pi` or the name of a definition. */
export type Length = number | string;
export type Coordinates = readonly Length[];

export type Shape =
  | { readonly interval: readonly Length[] }
  | { readonly rectangle: readonly Coordinates[] }
  | { readonly polygon: readonly Coordinates[] }
  | { readonly circle: { readonly center: Coordinates; readonly radius: Length } }
  | { readonly box: readonly Coordinates[] };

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
  /** The number of cells along each axis of a regular grid; one number holds for all. */
  readonly divisions?: number | readonly number[];
}
