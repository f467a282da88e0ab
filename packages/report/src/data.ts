export interface Axis {
  readonly label: string;
  /** Values that are not positive are then left out. */
  readonly log?: boolean;
  /** By default that of the data. */
  readonly range?: readonly [low: number, high: number];
}

/** A value that is not finite leaves a gap. Series of one name share a colour and an entry in the legend. */
export interface Series {
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** The default is `line`. */
  readonly mark?: 'line' | 'dashes' | 'points' | 'both';
  /** A band around a line, or whiskers on points. */
  readonly low?: ArrayLike<number>;
  readonly high?: ArrayLike<number>;
}

interface Captioned {
  readonly title: string;
  readonly caption?: string;
}

export interface Chart extends Captioned {
  readonly kind: 'chart';
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

/** Horizontal bars of the values' sizes. Each row has one value for each of `names`. */
export interface Bars extends Captioned {
  readonly kind: 'bars';
  readonly names: readonly string[];
  readonly rows: readonly { readonly label: string; readonly values: readonly number[] }[];
  /** The size of a full bar; by default the largest. */
  readonly most?: number;
}

/** Triangles in the plane or in space. Fields on the same object share the work of drawing it. */
export interface Surface {
  readonly dimension: 2 | 3;
  /** `dimension` coordinates per point. */
  readonly positions: ArrayLike<number>;
  /** Three points each. */
  readonly triangles: ArrayLike<number>;
  /** Two points each: the lines of the mesh. */
  readonly edges?: ArrayLike<number>;
}

export interface Field extends Captioned {
  readonly kind: 'field';
  readonly surface: Surface;
  /** Per point of the surface. */
  readonly values: ArrayLike<number>;
  /** `signed` centres the colours on zero, and cuts off narrow peaks. `log` shows at most six decades, as does `sizes`, whose large values are pale. */
  readonly scale?: 'linear' | 'signed' | 'log' | 'sizes';
  readonly range?: readonly [low: number, high: number];
  readonly showsEdges?: boolean;
}

/** Nodes coloured by a value. They are placed by their distances along the links. */
export interface Graph extends Captioned {
  readonly kind: 'graph';
  readonly nodes: readonly string[];
  /** Between nodes by their numbers. Links with a `type` are coloured by it. Graphs with the same array share a layout. */
  readonly links: readonly { readonly from: number; readonly to: number; readonly type?: string }[];
  readonly values: ArrayLike<number>;
  readonly range?: readonly [low: number, high: number];
}

export interface Table extends Captioned {
  readonly kind: 'table';
  /** The heads first. */
  readonly rows: readonly (readonly string[])[];
  /** Shown only after a click on the title. */
  readonly folded?: boolean;
}

export type Figure = Chart | Bars | Field | Graph | Table;

export interface Frame {
  readonly label: string;
  readonly figures: readonly Figure[];
}

export interface Section {
  readonly title: string;
  readonly text?: string;
  /** Shown one at a time under a slider. They are read once, in turn, so a generator saves memory. */
  readonly frames?: Iterable<Frame>;
  readonly figures?: Iterable<Figure>;
}

export interface Answer {
  readonly name: string;
  readonly value: number;
  /** The bar, which sets the digits that are shown. Null if it is not known. */
  readonly error: number | null;
  readonly note?: string;
}

/** Every string is shown as text, never read as markup. */
export interface Report {
  readonly title: string;
  readonly verdict?: { readonly text: string; readonly isGood: boolean };
  readonly answers?: readonly Answer[];
  readonly warnings?: readonly string[];
  readonly sections: readonly Section[];
}
