import { adaptBySplit, type RandomProblem, type SplitCycle, type SplitOptions } from '@x/stochastic';
import { cylinder, exactJump, jump, TEN, tenParameters } from './problems.js';

function cyclesUntil(
  problem: RandomProblem,
  options: SplitOptions,
  isLast: (cycle: SplitCycle, count: number) => boolean,
): SplitCycle[] {
  const cycles: SplitCycle[] = [];
  for (const cycle of adaptBySplit(problem, options)) if (isLast(cycle, cycles.push(cycle))) break;
  return cycles;
}

/** Figures 8.3 and 8.4. */
export function cylinderTable(dofs: number): string[][] {
  const problem = cylinder();
  const rows = (['larger', 'mesh', 'parameters', 'both'] as const).flatMap((refine) =>
    cyclesUntil(problem, { refine }, (cycle) => cycle.dofs >= dofs).map(({ mesh, degrees, norms, value, ...cycle }) => [
      refine,
      ...[mesh.cellCount, degrees[0], cycle.dofs].map(String),
      value.toFixed(5),
      ...[norms.total, norms.physical, norms.stochastic].map((norm) => norm.toExponential(1)),
    ]),
  );
  return [['refines', 'cells', 'degree', 'unknowns', 'mean', 'total', 'physical', 'stochastic'], ...rows];
}

/** By the midpoints of a lattice that avoids the jump. */
function trueError(cycle: SplitCycle): number {
  const [columns, lines] = [128, 256];
  const squares = Array.from({ length: columns * lines }, (_, k) => {
    const values = [((k % columns) + 0.5) / columns, (Math.floor(k / columns) + 0.5) / lines];
    return (cycle.surrogate.evaluate(values)[0] - exactJump(values)) ** 2;
  });
  return Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length);
}

/** Figure 8.6, up to the first cycle with so many solves. */
export function jumpTable(solves: number): string[][] {
  const rows = (['worst-boxes', 'all-boxes', 'degree'] as const).flatMap((parameters) =>
    cyclesUntil(jump(), { refine: 'parameters', parameters }, (cycle) => cycle.solves >= solves).map((cycle) => [
      parameters,
      ...[cycle.boxes, cycle.degrees[0], cycle.solves].map(String),
      ...[cycle.norms.total, trueError(cycle)].map((norm) => norm.toFixed(3)),
    ]),
  );
  return [['refines', 'boxes', 'degree', 'solves', 'estimate', 'true error'], ...rows];
}

const TABLE_8_2 = ['0 0 0 0', '1 0 0 0', '1 1 0 0', '2 1 0 0', '3 1 0 0', '4 1 0 0', '4 1 1 0', '4 2 1 0'];

export function degreeTable(count: number): string[][] {
  const cycles = cyclesUntil(
    tenParameters(),
    { refine: 'parameters', parameters: 'anisotropic' },
    (_, done) => done >= count,
  );
  return [
    ['degrees', 'paper', 'solves', 'estimate', 'error of the mean', 'error of the deviation'],
    ...cycles.map(({ degrees, solves, norms, value, deviation }, k) => [
      degrees.slice(0, Math.max(4, degrees.findLastIndex(Boolean) + 1)).join(' '),
      TABLE_8_2[k] ?? '',
      String(solves),
      ...[norms.total, value - TEN.mean, deviation - TEN.deviation].map((error) => error.toExponential(1)),
    ]),
  ];
}
