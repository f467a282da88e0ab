import { solve, type CycleResult, type GoalResult, type Method } from '@x/study';
import { ALTERNATOR, CARREAU, LAYER, QUASILINEAR, run, SEMILINEAR, type Subject } from './problems.js';

const short = (value: number | null | undefined): string => Math.abs(value ?? NaN).toExponential(1);
const goalOf = ({ goals }: Pick<CycleResult, 'goals'>): GoalResult => Object.values(goals)[0];
const effectivityOf = (cycle: CycleResult, exact: number): number =>
  (goalOf(cycle).estimate ?? NaN) / (exact - goalOf(cycle).discrete);

const CYCLE_HEADS = [
  'unknowns',
  'degrees',
  'error of u_h',
  'effectivity',
  'residual',
  'algebraic',
  'form',
  'goal',
  'error of the value',
  'bar',
  'seconds',
];

function cycleRow(cycle: CycleResult, exact: number): string[] {
  const { value, discrete, error, parts, split } = goalOf(cycle);
  const ofGoal = split?.goalRemainder ?? 0;
  const pieces = [parts.space, parts.iteration, (parts.linearisation ?? 0) - ofGoal, ofGoal];
  return [
    String(cycle.dofs),
    cycle.degrees?.join(' to ') ?? '',
    short(exact - discrete),
    effectivityOf(cycle, exact).toFixed(2),
    ...pieces.map(short),
    short(exact - value),
    short(error),
    cycle.seconds.toFixed(1),
  ];
}

/** Every cycle of some runs. */
export async function cycleTable(
  subject: Subject,
  runs: Readonly<Record<string, Method>>,
  tolerance: number,
  dofs?: number,
): Promise<string[][]> {
  const rows = [['method', ...CYCLE_HEADS]];
  for (const [label, method] of Object.entries(runs))
    rows.push(
      ...(await run(subject, method, tolerance, dofs)).cycles.map((cycle) => [
        label,
        ...cycleRow(cycle, subject.exact),
      ]),
    );
  return rows;
}

export const STRETCHED = { 'anisotropic-hp': { refine: 'anisotropic-hp' } } as const;
const REFINEMENTS = ['h', 'hp', 'anisotropic-h', 'anisotropic-hp'] as const;

export function semilinearTable(tolerance: number): Promise<string[][]> {
  const runs = REFINEMENTS.flatMap((refine) =>
    (['newton', 'kacanov'] as const).map((linearisation) => [`${refine}, ${linearisation}`, { refine, linearisation }]),
  );
  return cycleTable(SEMILINEAR, Object.fromEntries(runs), tolerance);
}

/** The reference is from continuous elements, which share no assembly with the others. */
export async function alternatorTable(tolerance: number): Promise<string[][]> {
  const { goals, cycles } = await solve({ ...ALTERNATOR, limits: { seconds: 3600 } }, { tolerance: tolerance / 30 });
  const { value: exact, error } = goals.energy;
  const rows = await cycleTable({ problem: async () => ALTERNATOR, exact }, STRETCHED, tolerance);
  const last = cycles[cycles.length - 1];
  return [
    ...rows,
    [
      `reference: ${exact.toPrecision(8)}`,
      String(last.dofs),
      ...new Array<string>(8).fill(''),
      short(error),
      last.seconds.toFixed(1),
    ],
  ];
}

export async function solverTable(tolerance: number): Promise<string[][]> {
  const rows = [
    [
      'linearisation',
      'solver',
      'weights',
      'unknowns',
      'nonlinear steps',
      'Krylov iterations',
      'error',
      'bar',
      'seconds',
    ],
  ];
  const choices: Method[] = [
    ...(['newton', 'kacanov', 'zarantonello'] as const).map((linearisation) => ({ linearisation })),
    ...(['gmres', 'bicg'] as const).map((solver) => ({ linearisation: 'kacanov' as const, solver })),
    { linearisation: 'kacanov', solver: 'bicg', weights: 'patch' },
  ];
  for (const choice of choices) {
    const { cycles, goals, seconds } = await run(QUASILINEAR, { refine: 'hp', ...choice }, tolerance);
    const counts = (['newtonSteps', 'linearIterations'] as const).map((key) =>
      String(cycles.reduce((sum, cycle) => sum + (cycle[key] ?? 0), 0)),
    );
    const { linearisation = '', solver = 'direct', weights = 'enriched' } = choice;
    rows.push([
      linearisation,
      solver,
      weights,
      String(cycles.at(-1)?.dofs),
      ...counts,
      short(goals.energy.value - QUASILINEAR.exact),
      short(goals.energy.error),
      seconds.toFixed(1),
    ]);
  }
  return rows;
}

export async function layerTable(tolerance: number): Promise<string[][]> {
  const rows = [['refinement', 'unknowns', 'error', 'bar', 'seconds']];
  for (const refine of REFINEMENTS) {
    const { cycles, goals, seconds } = await run(LAYER, { refine }, tolerance);
    rows.push([
      refine,
      String(cycles.at(-1)?.dofs),
      short(goals.content.value - LAYER.exact),
      short(goals.content.error),
      seconds.toFixed(1),
    ]);
  }
  return rows;
}

const BENCHMARKS = [
  { name: 'semilinear', subject: SEMILINEAR, refine: 'hp', tolerance: 3e-12, paper: '1.0e-12, 2,325 unknowns, 8.7 s' },
  {
    name: 'quasilinear',
    subject: QUASILINEAR,
    refine: 'hp',
    tolerance: 4e-10,
    paper: '3.9e-10, 9,348 unknowns, 412 s',
  },
  {
    name: 'quasilinear',
    subject: QUASILINEAR,
    refine: 'anisotropic-hp',
    tolerance: 4e-10,
    paper: '3.9e-10, 9,348 unknowns, 412 s',
  },
  {
    name: 'Carreau',
    subject: CARREAU,
    refine: 'anisotropic-hp',
    tolerance: 2e-6,
    paper: '2.5e-6, 8,684 unknowns, 42 s',
  },
] as const;

/** Each run goes on until its bar, and not only its error, meets the tolerance. */
export async function benchmarkTable(): Promise<string[][]> {
  const rows = [
    [
      'problem',
      'refinement',
      'tolerance',
      'true error',
      'unknowns',
      'seconds',
      'effectivity within 0.5 to 2',
      'the paper',
    ],
  ];
  for (const { name, subject, refine, tolerance, paper } of BENCHMARKS) {
    const result = await run(subject, { refine }, tolerance);
    const later = result.cycles.slice(2).map((cycle) => effectivityOf(cycle, subject.exact));
    const good = later.filter((effectivity) => effectivity >= 0.5 && effectivity <= 2);
    rows.push([
      name,
      refine,
      short(tolerance),
      short(goalOf(result).value - subject.exact),
      String(result.cycles.at(-1)?.dofs),
      result.seconds.toFixed(1),
      `${good.length} of ${later.length}`,
      paper,
    ]);
  }
  return rows;
}
