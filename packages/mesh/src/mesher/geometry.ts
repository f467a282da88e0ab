/** x and y. */
export type Point = readonly [number, number];

/** A rectangle takes any two opposite corners, and a polygon either orientation. */
export type Shape =
  | { rectangle: readonly [Point, Point] }
  | { polygon: readonly Point[] }
  | { circle: { center: Point; radius: number } };

/** A plane domain. Holes, regions and lines may overlap, cross and touch one another and the boundary. */
export interface Geometry {
  shape: Shape;
  /** Shapes to cut out. Each name goes to the boundary that the hole makes. */
  holes?: Record<string, Shape>;
  /** Shapes whose cells get a name. */
  regions?: Record<string, Shape>;
  /** Polylines whose edges get a name. */
  lines?: Record<string, readonly Point[]>;
  /** The longest edge allowed. By default a simple domain gets 50 to 200 cells. */
  size?: number;
  /** A regular grid on a rectangle, in place of a graded mesh. */
  divisions?: readonly [number, number];
  guides?: Guides;
  /** A `size` or `divisions` that would give more cells is refused at once. At most, and by default, five million. */
  mostCells?: number;
}

/** Unnamed places that the mesh follows where it can. A guide never causes an error; one that costs too much is dropped. */
export interface Guides {
  points?: readonly (readonly number[])[];
  /** Unbounded lines a x + b y + c = 0. */
  lines?: readonly (readonly [number, number, number])[];
  circles?: readonly { center: Point; radius: number }[];
  /** For boxes, planes a x + b y + c z + d = 0; for intervals, places a x + b = 0. */
  planes?: readonly (readonly number[])[];
}
