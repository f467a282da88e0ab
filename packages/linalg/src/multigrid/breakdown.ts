/** The levels cannot serve as a preconditioner. */
export class Breakdown extends Error {}
