import { solve, type Problem } from '@x/study';
import { secondsOf, sharesOf, withBar } from './format.js';
import { certain, gasLib11, inFolder, stateAt } from './problems.js';
import { DAY, STATES_40, TABLE_5 } from './references.js';

export async function day(full: boolean): Promise<string[][]> {
  const rows = [['gas', 'model', 'by', 'ψ', 'min E1', 'max E2', 'seconds']];
  for (const [set, model, ...known] of DAY) {
    const problem = { ...(await gasLib11('gas-day', set)), method: { model } };
    const result = await solve(problem, { tolerance: full ? '0.00002%' : '0.0005%' });
    rows.push([set, model, 'Goalpost', ...Object.values(result.goals).map(withBar), secondsOf(result)]);
    rows.push(['', '', 'reference', ...known.map(String), '']);
  }
  return rows;
}

export async function states40(folder: string): Promise<string[][]> {
  const nodes = [...Array.from({ length: 29 }, (_, k) => `sink_${k + 1}`), 'source_2', 'source_3'];
  const goals = Object.fromEntries(nodes.map((node) => [node, `pressure(${node})`]));
  const problem: Problem = { ...certain(await inFolder('gaslib-40', folder)), method: { model: 'M2' } };
  const rows = [['state', 'nodes', 'largest difference, bar', 'violated bounds']];
  for (const [hour, known] of Object.entries(STATES_40)) {
    const result = await solve(stateAt(problem, Number(hour), goals), { tolerance: 1e-6 });
    const gap = Math.max(...nodes.map((node, k) => Math.abs(result.goals[node].value - known[k])));
    rows.push([
      hour === '0' ? 'A' : 'B',
      String(nodes.length),
      gap.toExponential(1),
      String(result.warnings?.length ?? 0),
    ]);
  }
  return rows;
}

/** Errors are relative, and measured against a run ten times tighter than the last. */
export async function table5(folder: string, decades: number): Promise<string[][]> {
  const problem = certain(await inFolder('gaslib-40', folder));
  const within = (decade: number): { tolerance: `${number}%` } => ({ tolerance: `${100 / 10 ** decade}%` });
  const exact = (await solve(problem, within(decades + 1))).goals.psi.value;
  const extremes = (range: readonly number[] = []): string => range.map(Math.round).reverse().join('/');
  const relative = (error: number | null): string => Math.abs((error ?? NaN) / exact).toExponential(1);
  const rows = [['tolerance', 'by', 'error', 'estimate', 'bar', 'Δt, s', 'Δx, m', 'M1:M2:M3, %', 'seconds']];
  for (let decade = 1; decade <= decades; decade++) {
    const result = await solve(problem, within(decade));
    const { value, estimate, error } = result.goals.psi;
    const sizes = [extremes(result.grid?.stepLength), extremes(result.grid?.cellLength)];
    const errors = [value - exact, estimate, error].map(relative);
    rows.push([`1e-${decade}`, 'Goalpost', ...errors, ...sizes, sharesOf(result), secondsOf(result)]);
    if (decade <= TABLE_5.length) rows.push(['', 'paper', ...TABLE_5[decade - 1].toSpliced(2, 0, '')]);
  }
  return rows;
}

export async function largeNetworks(folder: string): Promise<string[][]> {
  const rows = [['network', 'run', 'goals', 'unknowns', 'M1:M2:M3, %', 'warnings', 'seconds']];
  for (const name of ['gaslib-134', 'gaslib-582'] as const) {
    const daily = await inFolder(name, folder);
    const [power, pressure] = Object.values(daily.goals).map(
      (goal) => /\((\w+\(\w+\))\)/.exec(String(goal))?.[1] ?? '',
    );
    const steady: Problem = { ...daily, time: undefined, nominationFactor: 1, goals: { power, pressure } };
    for (const problem of [steady, daily]) {
      const result = await solve(problem);
      rows.push([
        name,
        problem.time ? '24 h' : 'stationary',
        Object.entries(result.goals)
          .map(([goal, found]) => `${goal} ${withBar(found)}`)
          .join(', '),
        String(result.cycles.at(-1)?.dofs),
        sharesOf(result),
        String(result.warnings?.length ?? 0),
        secondsOf(result),
      ]);
    }
  }
  return rows;
}
