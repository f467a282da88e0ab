export const paddedToThree = (size: number): number => 3 * Math.ceil(size / 3);

/** out += leftᵀ right, in 3×3 tiles whose nine sums stay in registers. The padding of `out` collects rubbish. */
export function addProduct(
  left: Float64Array,
  height: number,
  right: Float64Array,
  width: number,
  count: number,
  out: Float64Array,
  stride: number,
  leftStride: number,
): void {
  for (let i = 0; i < height; i += 3) {
    for (let j = 0; j < width; j += 3) {
      // prettier-ignore
      let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
      for (let q = 0, l = i, r = j; q < count; q++, l += leftStride, r += width) {
        const r0 = right[r];
        const r1 = right[r + 1];
        const r2 = right[r + 2];
        const l0 = left[l];
        s00 += l0 * r0;
        s01 += l0 * r1;
        s02 += l0 * r2;
        const l1 = left[l + 1];
        s10 += l1 * r0;
        s11 += l1 * r1;
        s12 += l1 * r2;
        const l2 = left[l + 2];
        s20 += l2 * r0;
        s21 += l2 * r1;
        s22 += l2 * r2;
      }
      let e = i * stride + j;
      out[e] += s00;
      out[e + 1] += s01;
      out[e + 2] += s02;
      e += stride;
      out[e] += s10;
      out[e + 1] += s11;
      out[e + 2] += s12;
      e += stride;
      out[e] += s20;
      out[e + 1] += s21;
      out[e + 2] += s22;
    }
  }
}
