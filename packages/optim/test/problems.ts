// Moré, Garbow and Hillstrom, Testing unconstrained optimization software, ACM TOMS 7 (1981).
export const range = (count: number) => Array.from({ length: count }, (_, i) => i + 1);
const { exp, sin, cos, sqrt } = Math;

export function random(seed: number) {
  const uniform = () => {
    seed = (seed + 0x9e3779b9) | 0;
    const a = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
    const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
    return (((b ^ (b >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
  return { uniform, normal: () => sqrt(-2 * Math.log(uniform())) * cos(2 * Math.PI * uniform()) };
}

/** A model from rows of a value followed by its derivatives. */
export const modelOf =
  (rows: (q: any) => number[][], derivatives = true) =>
  (q: readonly number[]) => {
    const table = rows(q);
    const values = table.map(([value]) => value);
    return derivatives ? { values, jacobian: () => table.map((row) => row.slice(1)) } : values;
  };

const MEYER = [34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872];
const BARD = [0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.1, 4.39];

const freudensteinRoth = ([x, y]: number[]) => [
  [-13 + x + ((5 - y) * y - 2) * y, 1, 10 * y - 3 * y * y - 2],
  [-29 + x + ((y + 1) * y - 14) * y, 1, 3 * y * y + 2 * y - 14],
];

/** `squares` is the least sum of squares, as published. */
export const PROBLEMS: Record<
  string,
  { rows: (q: number[]) => number[][]; guess: number[]; squares: number; at?: number[] }
> = {
  Rosenbrock: {
    rows: ([x, y]) => [
      [10 * (y - x * x), -20 * x, 10],
      [1 - x, -1, 0],
    ],
    guess: [-1.2, 1],
    squares: 0,
    at: [1, 1],
  },
  'Freudenstein-Roth, local': { rows: freudensteinRoth, guess: [0.5, -2], squares: 48.9842 },
  'Freudenstein-Roth, global': { rows: freudensteinRoth, guess: [6, 3], squares: 0, at: [5, 4] },
  'Powell badly scaled': {
    rows: ([x, y]) => [
      [1e4 * x * y - 1, 1e4 * y, 1e4 * x],
      [exp(-x) + exp(-y) - 1.0001, -exp(-x), -exp(-y)],
    ],
    guess: [0, 1],
    squares: 0,
  },
  'Brown badly scaled': {
    rows: ([x, y]) => [
      [x - 1e6, 1, 0],
      [y - 2e-6, 0, 1],
      [x * y - 2, y, x],
    ],
    guess: [1, 1],
    squares: 0,
    at: [1e6, 2e-6],
  },
  Beale: {
    rows: ([x, y]) =>
      [1.5, 2.25, 2.625].map((c, i) => [c - x * (1 - y ** (i + 1)), y ** (i + 1) - 1, x * (i + 1) * y ** i]),
    guess: [1, 1],
    squares: 0,
    at: [3, 0.5],
  },
  'Jennrich-Sampson': {
    rows: ([x, y]) => range(10).map((i) => [2 + 2 * i - exp(i * x) - exp(i * y), -i * exp(i * x), -i * exp(i * y)]),
    guess: [0.3, 0.4],
    squares: 124.362,
  },
  'helical valley': {
    rows: ([x, y, z]) => {
      const [r, turn] = [Math.hypot(x, y), Math.atan(y / x) / (2 * Math.PI) + (x < 0 ? 0.5 : 0)];
      const c = 50 / Math.PI / r ** 2;
      return [
        [10 * z - 100 * turn, c * y, -c * x, 10],
        [10 * (r - 1), (10 * x) / r, (10 * y) / r, 0],
        [z, 0, 0, 1],
      ];
    },
    guess: [-1, 0, 0],
    squares: 0,
    at: [1, 0, 0],
  },
  Bard: {
    rows: ([x, y, z]) =>
      range(15).map((u) => {
        const [v, w] = [16 - u, Math.min(u, 16 - u)];
        const d = v * y + w * z;
        return [BARD[u - 1] - x - u / d, -1, (u * v) / d ** 2, (u * w) / d ** 2];
      }),
    guess: [1, 1, 1],
    squares: 8.21487e-3,
  },
  Meyer: {
    rows: ([x, y, z]) =>
      range(16).map((i) => {
        const d = 45 + 5 * i + z;
        const e = exp(y / d);
        return [x * e - MEYER[i - 1], e, (x * e) / d, (-x * e * y) / d ** 2];
      }),
    guess: [0.02, 4000, 250],
    squares: 87.9458,
  },
  Box: {
    rows: ([x, y, z]) =>
      range(10).map((i) => {
        const [t, c] = [i / 10, exp(-i / 10) - exp(-i)];
        return [exp(-t * x) - exp(-t * y) - z * c, -t * exp(-t * x), t * exp(-t * y), -c];
      }),
    guess: [0, 10, 20],
    squares: 0,
    at: [1, 10, 1],
  },
  'Powell singular': {
    rows: ([a, b, c, d]) => [
      [a + 10 * b, 1, 10, 0, 0],
      [sqrt(5) * (c - d), 0, 0, sqrt(5), -sqrt(5)],
      [(b - 2 * c) ** 2, 0, 2 * (b - 2 * c), -4 * (b - 2 * c), 0],
      [(a - d) ** 2, 2 * (a - d), 0, 0, -2 * (a - d)].map((x) => sqrt(10) * x),
    ],
    guess: [3, -1, 0, 1],
    squares: 0,
    at: [0, 0, 0, 0],
  },
  Wood: {
    rows: ([a, b, c, d]) => [
      [10 * (b - a * a), -20 * a, 10, 0, 0],
      [1 - a, -1, 0, 0, 0],
      [d - c * c, 0, 0, -2 * c, 1].map((x) => sqrt(90) * x),
      [1 - c, 0, 0, -1, 0],
      [b + d - 2, 0, 1, 0, 1].map((x) => sqrt(10) * x),
      [b - d, 0, 1, 0, -1].map((x) => x / sqrt(10)),
    ],
    guess: [-3, -1, -3, -1],
    squares: 0,
    at: [1, 1, 1, 1],
  },
  'Brown-Dennis': {
    rows: ([a, b, c, d]) =>
      range(20).map((i) => {
        const t = i / 5;
        const [u, v] = [a + t * b - exp(t), c + d * sin(t) - cos(t)];
        return [u * u + v * v, 2 * u, 2 * u * t, 2 * v, 2 * v * sin(t)];
      }),
    guess: [25, 5, -5, -1],
    squares: 85822.2,
  },
  Watson: {
    rows: (q) => [
      ...range(29).map((i) => {
        const [powers, slopes] = [q.map((_, j) => (i / 29) ** j), q.map((_, j) => j * (i / 29) ** (j - 1))];
        const [p, s] = [powers, slopes].map((list) => list.reduce((total, x, j) => total + x * q[j], 0));
        return [s - p * p - 1, ...slopes.map((x, j) => x - 2 * p * powers[j])];
      }),
      [q[0], ...q.map((_, j) => +(j === 0))],
      [q[1] - q[0] ** 2 - 1, ...q.map((_, j) => [-2 * q[0], 1][j] ?? 0)],
    ],
    guess: range(9).map(() => 0),
    squares: 1.39976e-6,
  },
};
