import type { Method, Problem, Shape } from '@x/study';

/** A problem whose goals are known from outside the code. */
export interface Case {
  readonly name: string;
  /** The problem, or the name of a file under examples/. */
  readonly problem: Problem | string;
  /** In place of the problem's own. */
  readonly goals?: Problem['goals'];
  /** Added to the problem's own. */
  readonly method?: Method;
  readonly exact: Readonly<Record<string, number>>;
  /** With random parameters: of the first goal, and its first and total Sobol index for each parameter. */
  readonly variance?: number;
  readonly sobol?: readonly (readonly number[])[];
  /** How far the known values may be off, where they are not formulas. */
  readonly uncertainty?: number;
  /** The tolerances run in powers of ten from `loosest`, by default 1e-2, down to this. */
  readonly tightest: number;
  readonly loosest?: number;
  /** Below this tolerance the run may end at a limit; its bar must hold all the same. */
  readonly reachable?: number;
}

export const rectangle = (x0: number, y0: number, x1: number, y1: number): Shape => ({
  rectangle: [
    [x0, y0],
    [x1, y1],
  ],
});
export const circle = (x: number, y: number, radius: number): Shape => ({ circle: { center: [x, y], radius } });
/** From x and y of one corner after the other. */
export const polygon = (...coordinates: number[]): Shape => ({
  polygon: coordinates.flatMap((x, k) => (k % 2 === 0 ? [[x, coordinates[k + 1]]] : [])),
});

export const box = (...corners: number[]): Shape => ({ box: [corners.slice(0, 3), corners.slice(3)] });

export const CUBE = box(0, 0, 0, 1, 1, 1);
export const SQUARE = rectangle(0, 0, 1, 1);
export const DISC = circle(0, 0, 1);
export const L_SHAPE = polygon(0, 0, 0, -1, 1, -1, 1, 1, -1, 1, -1, 0);
/** The unit interval with its ends named. */
export const ROD = { shape: { interval: [0, 1] }, boundaries: { left: 'x == 0', right: 'x == 1' } } as const;

/** -div(k grad u) = f with u = 0 on the unit square, unless `changes` says otherwise. */
export function diffusion(changes: Partial<Problem> & Pick<Problem, 'goals'>): Problem {
  return {
    mesh: { shape: SQUARE },
    fields: { u: { test: 'v' } },
    equation: 'integral(dot(k * grad(u), grad(v))) = integral(f * v)',
    dirichlet: { boundary: { u: 0 } },
    ...changes,
    define: { k: 1, f: 0, ...changes.define },
  };
}
