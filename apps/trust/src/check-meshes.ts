import { check, ProblemError, solve, type Problem } from '@x/study';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

// Solves on every Gmsh file in a folder. A manufactured solution has known goals on any domain.

const TOLERANCE = 1e-7;

function problemOn(file: string, goals: Problem['goals']): Problem {
  return {
    mesh: { file },
    fields: { u: { test: 'v' } },
    define: { exact: 'exp(sin(x + 2 * y))', f: '-div(grad(exact))' },
    equation: 'integral(dot(grad(u), grad(v))) = integral(f * v)',
    dirichlet: { boundary: { u: 'exact' } },
    goals,
    tolerance: TOLERANCE,
  };
}

/** Goals that are all zero: the error's mean over the mesh and over each region, and the balance of fluxes. */
async function verdictOn(file: string): Promise<{ outcome: 'passed' | 'failed' | 'skipped'; remark: string }> {
  try {
    const goals: Record<string, string> = { error: 'mean(u - exact)', balance: 'reaction(u, boundary) + integral(f)' };
    const { regions, boundaries } = await check(problemOn(file, goals));
    for (const name of Object.keys({ ...regions, ...boundaries })) {
      if (!(name in regions && name in boundaries)) goals[`on ${name}`] = `mean(u - exact, "${name}")`;
    }
    const { status, goals: results, cycles } = await solve(problemOn(file, goals));
    const worst = Math.max(
      ...Object.values(results).map(({ value, error }) => (value === 0 ? 0 : Math.abs(value) / (error ?? NaN))),
    );
    const remark = `${status}, ${Object.keys(goals).length} goals, ${cycles.at(-1)?.dofs} unknowns, error/bar ${worst.toFixed(3)}`;
    return { outcome: status === 'converged' && worst <= 1 ? 'passed' : 'failed', remark };
  } catch (error) {
    const { message } = error as Error;
    return {
      outcome: error instanceof ProblemError && message.includes('not supported yet') ? 'skipped' : 'failed',
      remark: message,
    };
  }
}

const folder = process.argv[2] ?? '.';
const counts = { passed: 0, failed: 0, skipped: 0 };
for (const name of readdirSync(folder).filter((entry) => entry.endsWith('.msh'))) {
  const { outcome, remark } = await verdictOn(join(folder, name));
  counts[outcome]++;
  console.log(`${name.padEnd(28)}${outcome}: ${remark}`);
}
console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
