import type { Curves } from './mesh.js';

const D_XI = [-1, 1, 0];
const D_ETA = [-1, 0, 1];

/** Adds the blending term l_a l_b psi(l_b - l_a) of Szabó and Babuška for one curved side, and its derivatives. */
export function blendTriangleSide(
  { ofSide, starts, coefficients }: Curves,
  side: number,
  reference: Float64Array,
  positions: Float64Array,
  jacobians: Float64Array,
  hessians?: Float64Array,
): void {
  const start = starts[ofSide[side]];
  const end = starts[ofSide[side] + 1];
  const a = (side + 1) % 3;
  const b = (side + 2) % 3;
  const aXi = D_XI[a];
  const aEta = D_ETA[a];
  const bXi = D_XI[b];
  const bEta = D_ETA[b];
  const tXi = bXi - aXi;
  const tEta = bEta - aEta;
  for (let at = 0; at < reference.length; at += 2) {
    const la = (a === 0 ? 1 : 0) + aXi * reference[at] + aEta * reference[at + 1];
    const lb = (b === 0 ? 1 : 0) + bXi * reference[at] + bEta * reference[at + 1];
    const t = lb - la;
    const q = la * lb;
    const qXi = lb * aXi + la * bXi;
    const qEta = lb * aEta + la * bEta;
    for (let i = 0; i < 2; i++) {
      let psi = 0;
      let first = 0;
      let second = 0;
      for (let k = end - 2 + i; k >= start; k -= 2) {
        second = second * t + 2 * first;
        first = first * t + psi;
        psi = psi * t + coefficients[k];
      }
      const row = at + i;
      positions[row] += q * psi;
      jacobians[2 * row] += psi * qXi + q * first * tXi;
      jacobians[2 * row + 1] += psi * qEta + q * first * tEta;
      if (!hessians) continue;
      const mixed = psi * (aXi * bEta + aEta * bXi) + first * (qXi * tEta + qEta * tXi) + q * second * tXi * tEta;
      hessians[4 * row] += 2 * (psi * aXi * bXi + first * qXi * tXi) + q * second * tXi * tXi;
      hessians[4 * row + 1] += mixed;
      hessians[4 * row + 2] += mixed;
      hessians[4 * row + 3] += 2 * (psi * aEta * bEta + first * qEta * tEta) + q * second * tEta * tEta;
    }
  }
}

/** Adds the transfinite blending term of Gordon and Hall for one curved side, and its derivatives. */
export function blendQuadrilateralSide(
  { ofSide, starts, coefficients }: Curves,
  side: number,
  reference: Float64Array,
  positions: Float64Array,
  jacobians: Float64Array,
  hessians?: Float64Array,
): void {
  const start = starts[ofSide[side]];
  const end = starts[ofSide[side] + 1];
  const across = (side >> 1) & 1;
  const along = 1 - across;
  const fadeSlope = side & 1 ? 1 : -1;
  for (let at = 0; at < reference.length; at += 2) {
    const fade = side & 1 ? reference[at + across] : 1 - reference[at + across];
    const t = 2 * reference[at + along] - 1;
    const q = reference[at + along] * (1 - reference[at + along]);
    for (let i = 0; i < 2; i++) {
      let psi = 0;
      let first = 0;
      let second = 0;
      for (let k = end - 2 + i; k >= start; k -= 2) {
        second = second * t + 2 * first;
        first = first * t + psi;
        psi = psi * t + coefficients[k];
      }
      const row = at + i;
      const slope = 2 * q * first - t * psi;
      positions[row] += fade * q * psi;
      jacobians[2 * row + along] += fade * slope;
      jacobians[2 * row + across] += fadeSlope * q * psi;
      if (!hessians) continue;
      hessians[4 * row + 3 * along] += fade * (4 * (q * second - t * first) - 2 * psi);
      hessians[4 * row + 1] += fadeSlope * slope;
      hessians[4 * row + 2] += fadeSlope * slope;
    }
  }
}
