import { solve, type CycleResult, type Progress } from '@x/study';
import { coneTip } from './problems.js';
import { TABLE_1 } from './references.js';

function figuresOf({ dofs, goals: { tip } }: CycleResult): Omit<(typeof TABLE_1)[number], 'level'> {
  const [error, estimate, space] = [tip.discrete, tip.estimate, tip.parts.space].map((x) => Math.abs(x ?? NaN));
  return { dofs, effectivity: estimate / error, spaceEffectivity: space / error, estimate, space, error };
}

const HEADS = ['unknowns', 'I_eff', 'I_eff,γ', 'η', 'η_h', 'error'];
const cells = ({
  dofs,
  effectivity,
  spaceEffectivity,
  estimate,
  space,
  error,
}: ReturnType<typeof figuresOf>): string[] => [
  String(dofs),
  ...[effectivity, spaceEffectivity].map((value) => value.toFixed(3)),
  ...[estimate, space, error].map((value) => value.toExponential(2)),
];

/** The paper's range takes long, so its levels are shown as they come. */
function showLateLevel({ result: { cycles } }: Progress): void {
  const last = cycles[cycles.length - 1];
  if (last.dofs > 20_000)
    console.error(`level ${cycles.length}, ${Math.round(last.seconds)} s: ${cells(figuresOf(last)).join('  ')}`);
}

export async function table1(dofs: number): Promise<string[][]> {
  const { cycles } = await solve(await coneTip(dofs, 'h'), { onCycle: showLateLevel });
  const gap = (cycle: CycleResult, wanted: number): number => Math.abs(Math.log(cycle.dofs / wanted));
  const rows = TABLE_1.filter((printed) => printed.dofs <= dofs).flatMap((printed) => {
    const [nearest] = cycles.toSorted((a, b) => gap(a, printed.dofs) - gap(b, printed.dofs));
    return [
      ['paper', String(printed.level), ...cells(printed), ''],
      [
        'ours',
        String(cycles.indexOf(nearest) + 1),
        ...cells(figuresOf(nearest)),
        nearest.goals.tip.split?.remainder.toExponential(2) ?? '',
      ],
    ];
  });
  return [['', 'level', ...HEADS, 'remainder'], ...rows];
}

export async function uniformRefinement(dofs: number): Promise<string[][]> {
  const { cycles } = await solve(await coneTip(dofs, 'uniform'));
  return [HEADS, ...cycles.map((cycle) => cells(figuresOf(cycle)))];
}
