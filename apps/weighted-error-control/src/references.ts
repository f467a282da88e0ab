/** A run as the paper prints it: per level its size "#n", and the error or value. */
export type Series = readonly (readonly [size: number, figure: number])[];

export const TABLE_1 = {
  energy: [
    [556, 3.857e-2],
    [781, 1.749e-2],
    [982, 1.386e-2],
    [1453, 1.449e-2],
    [2272, 1.469e-2],
    [3022, 9.625e-3],
    [3637, 5.744e-3],
    [4732, 5.174e-3],
    [8536, 4.839e-3],
  ],
  l2: [
    [493, 3.811e-2],
    [682, 2.568e-2],
    [895, 2.411e-2],
    [982, 1.386e-2],
    [1024, 1.477e-2],
    [1810, 1.465e-2],
    [2476, 1.406e-2],
    [3028, 1.052e-2],
    [3712, 7.944e-3],
  ],
  weighted: [
    [262, 3.764e-2],
    [331, 3.101e-2],
    [598, 7.269e-3],
    [1189, 9.956e-4],
    [2014, 2.88e-3],
    [3232, 4.965e-3],
    [4258, 2.058e-3],
    [6628, 7.357e-4],
    [7537, 3.755e-4],
  ],
} as const satisfies Record<string, Series>;

/** Cells, the error, and over it the estimates with exact weights and with difference quotients. */
export const TABLE_2 = [
  [64, 1.195e-1, 1.155, 8.122],
  [256, 5.429e-2, 1.096, 6.317],
  [1024, 1.995e-2, 1.067, 4.405],
  [4096, 6.517e-3, 1.052, 3.197],
  [16_384, 1.997e-3, 1.043, 2.415],
  [65_536, 5.899e-4, 1.036, 1.869],
] as const;

/** The uniform run is that from the mesh which is graded towards the cylinder, as ours is. */
export const TABLE_3 = {
  uniform: [
    [1296, 0.106318],
    [4896, 0.112428],
    [19_008, 0.115484],
    [74_880, 0.116651],
    [297_216, 0.117098],
  ],
  adaptive: [
    [825, 0.105085],
    [1362, 0.10599],
    [2616, 0.111482],
    [5334, 0.113978],
    [10_281, 0.115794],
    [21_546, 0.116915],
    [40_584, 0.117253],
    [86_259, 0.117379],
    [164_046, 0.117499],
    [330_930, 0.11753],
  ],
} as const satisfies Record<string, Series>;

export const TABLE_4 = {
  energy: [
    [256, 5.09],
    [1024, 2.91],
    [4096, 1.5],
    [16_384, 7.49e-1],
    [64_768, 3.77e-1],
    [253_858, 1.73e-1],
  ],
  weighted: [
    [256, 5.09],
    [559, 2.9],
    [1294, 1.5],
    [3079, 7.48e-1],
    [7174, 3.62e-1],
    [16_738, 1.67e-1],
    [38_146, 6.93e-2],
    [86_128, 2.03e-2],
  ],
} as const satisfies Record<string, Series>;

/** Of the benchmark of Schäfer and Turek, from later computations of high order. */
export const PRESSURE_DROP = 0.11752016697;
export const FLUX = -8 * Math.PI;
export const STRESS_INTENSITY_FACTOR = 16 / (15 * Math.PI);
