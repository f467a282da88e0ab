import type { Scalar } from '@x/expr';
import { rewrite, variable } from '@x/expr/internal';
import { FROZEN, isUnknown, parameter } from '../problem/symbols.js';

// The variables that only discontinuous forms hold.

/** The penalty that a cell's shape and degree ask for, per unit of diffusion: on this side of a face, and across it. */
export const PENALTIES = [parameter('penalty'), parameter('penalty across')] as const;
export const centreAcrossSymbol = (axis: number): Scalar => parameter(`centre across ${axis}`);

/** A bound on a component's diffusion in the cell on one side of a face, for a diffusion that depends on the solution. */
export const boundSymbol = (component: number, side: number): Scalar => parameter(`bound ${component} ${side}`);

/** 1 on the sides where this Dirichlet condition is the one that holds. */
export const heldSymbol = (condition: number): Scalar => parameter(`held ${condition}`);

const ON = '#on ';
/** 1 on the sides of a place. */
export const onSymbol = (place: string): Scalar => variable({ kind: 'parameter', name: ON + place });
export const placeOfSymbol = (name: string): string | undefined =>
  name.startsWith(ON) ? name.slice(ON.length) : undefined;

/** The same value, which differentiating by the solution leaves alone. */
export function frozen(root: Scalar): Scalar {
  return rewrite([root], ({ variable: meaning }) =>
    meaning?.kind === 'field' && isUnknown(meaning)
      ? variable({ ...meaning, field: FROZEN + meaning.field })
      : undefined,
  )[0];
}
