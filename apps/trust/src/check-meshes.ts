import { check, ProblemError, solve, type Problem, type Summary } from '@x/study';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

// Solves on every Gmsh file in a folder. A manufactured solution has known goals on any domain.

/** The solution, the degree and the tolerance for 3, 2 and 1 dimensions. */
const CASES = [
  { exact: 'exp((x + y - z) / 3)', degree: 2, tolerance: 1e-2 },
  { exact: 'exp(sin(x + 2 * y))', degree: 3, tolerance: 1e-6 },
  { exact: 'exp(sin(3 * x))', degree: 3, tolerance: 1e-7 },
];

/** The problem in the most coordinates that the mesh has, and what `check` says of it. */
async function problemOn(file: string, [{ exact, degree, tolerance }, ...others] = CASES): Promise<[Problem, Summary]> {
  const problem: Problem = {
    mesh: { file },
    fields: { u: { test: 'v', degree } },
    define: { exact, f: '-div(grad(exact))' },
    equation: 'integral(dot(grad(u), grad(v))) = integral(f * v)',
    dirichlet: { boundary: { u: 'exact' } },
    goals: { error: 'mean(u - exact)', balance: 'reaction(u, boundary) + integral(f)' },
    tolerance,
  };
  try {
    return [problem, await check(problem)];
  } catch (error) {
    if (error instanceof ProblemError && error.place.path?.[0] === 'define' && others.length > 0)
      return problemOn(file, others);
    throw error;
  }
}

/** Goals that are all zero: the error's mean over the mesh and over each named place, and the balance of fluxes. */
async function verdictOn(file: string): Promise<{ outcome: 'passed' | 'failed'; remark: string }> {
  try {
    const [problem, { regions, boundaries }] = await problemOn(file);
    const goals = { ...problem.goals };
    for (const name of Object.keys({ ...regions, ...boundaries })) {
      if (!(name in regions && name in boundaries)) goals[`on ${name}`] = `mean(u - exact, "${name}")`;
    }
    const { status, goals: results, cycles } = await solve({ ...problem, goals });
    const worst = Math.max(
      ...Object.values(results).map(({ value, error }) => (value === 0 ? 0 : Math.abs(value) / (error ?? NaN))),
    );
    const remark = `${status}, ${Object.keys(goals).length} goals, ${cycles.at(-1)?.dofs} unknowns, error/bar ${worst.toFixed(3)}`;
    return { outcome: status === 'converged' && worst <= 1 ? 'passed' : 'failed', remark };
  } catch (error) {
    return { outcome: 'failed', remark: (error as Error).message };
  }
}

const folder = process.argv[2] ?? '.';
const counts = { passed: 0, failed: 0 };
for (const name of readdirSync(folder).filter((entry) => entry.endsWith('.msh'))) {
  const { outcome, remark } = await verdictOn(join(folder, name));
  counts[outcome]++;
  console.log(`${name.padEnd(28)}${outcome}: ${remark}`);
}
console.log(`${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
