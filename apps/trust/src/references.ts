// Known values that several cases share. They come from independent computations, to the digits given.

/** The integral of the solution of -Δu = 1 on the L-shape. */
export const L_INTEGRAL = 0.21407580269;

/** Benchmark 2D-1 of Schäfer and Turek. */
export const CYLINDER = { drag: 5.57953523384, lift: 0.010618948146, pressureDrop: 0.11752016697 };

/** The goals of examples/semilinear.yaml and examples/quasilinear.yaml. */
export const SEMILINEAR_SLOPE = 1.58495180883e-3;
export const QUASILINEAR_ENERGY = 1.7216092018665e-2;

/** Vexler, 4.4: the solution for q = (8, 8) at (0.25, 0.5), (0.75, 0.5) and (0.5, 0.5). */
export const TRANSPORT_POINTS = { upstream: 0.04850414627, downstream: 0.08962424774, centre: 0.07952339502 };
