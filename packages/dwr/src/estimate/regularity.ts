/** A rate is measured once the cells at a vertex have been halved about this often since the last measurement. */
const BASELINE = 0.9;
/** Slower rates cannot be told from none. */
export const SLOWEST_RATE = 0.03;

/**
 * How fast the error at each vertex falls with the size h of its cells: like h^rate. The rate is 2 degree + 2 where
 * solution and adjoint are smooth, 4/3 at the corner of an L-shape, and near 0 where a checkerboard's squares meet.
 */
export interface Regularity {
  /** Infinity until measured. */
  readonly rates: Float64Array;
  /** Log2 of the cell size and of the roughness at the last measurement. */
  readonly levels: Float64Array;
  readonly roughness: Float64Array;
}

/** Compares each vertex with itself on an earlier mesh. It has the same number there, unless `oldVertices` is given. */
export function observeRegularity(
  levels: Float64Array,
  roughness: Float64Array,
  dimension: number,
  before?: Regularity,
  oldVertices?: Int32Array,
): Regularity {
  const now = {
    rates: new Float64Array(levels.length).fill(Infinity),
    levels: levels.slice(),
    // Residuals scale with h^(dimension - 2) each, but the error only once.
    roughness: roughness.map((size, vertex) => Math.log2(size) - (dimension - 2) * levels[vertex]),
  };
  for (let vertex = 0; before && vertex < (oldVertices ?? before.rates).length; vertex++) {
    const old = oldVertices ? oldVertices[vertex] : vertex;
    if (old < 0) continue;
    const halvings = before.levels[old] - levels[vertex];
    if (halvings >= BASELINE) {
      const measured = (before.roughness[old] - now.roughness[vertex]) / halvings;
      if (Number.isFinite(measured)) now.rates[vertex] = Math.max(measured, SLOWEST_RATE);
    } else {
      now.rates[vertex] = before.rates[old];
      now.levels[vertex] = before.levels[old];
      now.roughness[vertex] = before.roughness[old];
    }
  }
  return now;
}

/** The share of the error that a reconstruction is taken to keep: as much as one bisection in 2D, and at least half. */
export const assumedKept = ({ rates }: Regularity): Float64Array => rates.map((rate) => 2 ** -Math.min(rate / 2, 1));

/** Where one more degree keeps less than this share of the error, a slow measured rate is an accident. */
const SINGULAR_KEPT = 0.25;

/**
 * The rates at which grading the mesh towards a vertex pays, and Infinity where it does not. It pays at singularities,
 * also those of the adjoint alone, as for a point value.
 */
export function gradingRates({ rates }: Regularity, kept: Float64Array, degree: number): Float64Array {
  return rates.map((rate, vertex) => {
    if (rate > degree + 1) return Infinity;
    return kept[vertex] > SINGULAR_KEPT ? rate : Math.max(rate, degree);
  });
}
