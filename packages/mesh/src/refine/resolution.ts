/** A cell is too thin to split when its height is this share of its coordinates: about a hundred roundings. */
export const RESOLUTION = 2 ** -46;
/** Keeps determinants and their inverses far from underflow at the origin. */
export const SMALLEST_HEIGHT = 1e-60;
/** A curved needle needs more room, as in a cusp its Jacobian tends to zero at the tip. */
export const CUSP_RESOLUTION = 2 ** -34;
/** A cell is a needle when its height is this share of its length. */
export const NEEDLE = 1e-3;
