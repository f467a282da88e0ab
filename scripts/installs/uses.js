// What users do with an install.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../workspace.js';
import { run, writeFiles } from './projects.js';

function assertHolds({ value, error }, exact) {
  assert.ok(Math.abs(value - exact) <= error, `${value} ± ${error} misses ${exact}`);
}

/** On two threads, since each kind of thread starts from a file of its own that the install must hold. */
export async function runMainJob(project) {
  const solved = async (example, options) => {
    cpSync(join(ROOT, 'examples', example), join(project, example));
    return JSON.parse(await run(`npx --no goalpost run ${example} --json --threads 2 ${options}`, project));
  };
  // The drag of the benchmark 2D-1, by Nabh, and the mean of Ishigami's function.
  assertHolds((await solved('cylinder.yaml', '--tolerance 1e-3 --out flow')).goals.drag, 5.57953523384);
  assert.equal(JSON.parse(readFileSync(join(project, 'flow/result.json'), 'utf8')).status, 'converged');
  assertHolds(Object.values((await solved('ishigami.yaml', '--tolerance 1e-3')).goals)[0], 3.5);
}

/** Imports have no ending in a CommonJS project. */
const studyFiles = (ending) => ({
  'disc.ts': 'export const disc = (radius: number) => ({ circle: { center: [0, 0] as [number, number], radius } });',
  'problem.ts': `import type { Problem } from '@x/study';
    import { disc } from './disc${ending}';
    export default {
      mesh: { shape: disc(2) },
      fields: { u: { test: 'v' } },
      equation: 'integral(dot(grad(u), grad(v))) = integral(v)',
      dirichlet: { boundary: { u: 0 } },
      goals: { total: 'integral(u)' },
      tolerance: 1e-6,
    } satisfies Problem;`,
  'main.ts': `import { solve } from '@x/study';
    import problem from './problem${ending}';
    void solve(problem).then((result) => console.log(JSON.stringify(result)));`,
});
/** u = (4 − r²) / 4. */
const STUDY_TOTAL = 2 * Math.PI;
const TS_NODE = { commonjs: 'npx --no ts-node', module: 'node --loader ts-node/esm' };
const COMPILER_OPTIONS = { module: 'nodenext', target: 'es2022', strict: true, types: ['node'] };

/** `hasLibraries` adds a script that calls `solve` itself, with its types checked. */
export async function runOwnStudy(project, type, hasLibraries) {
  const folder = writeFiles(join(project, type), {
    ...studyFiles(type === 'module' ? '.js' : ''),
    'package.json': { type },
    'tsconfig.json': { compilerOptions: { ...COMPILER_OPTIONS, skipLibCheck: true } },
  });
  const commands = ['npx --no goalpost run problem.ts --json', ...(hasLibraries ? [`${TS_NODE[type]} main.ts`] : [])];
  for (const command of commands) assertHolds(JSON.parse(await run(command, folder)).goals.total, STUDY_TOTAL);
}

/** The decimals in the comment of a `console.log` must be printed, to the digits that they give. */
function assertPrints(example, output, name) {
  const printed = output.match(/-?\d+(\.\d+)?(e[-+]?\d+)?/g)?.map(Number) ?? [];
  for (const [, comment] of example.matchAll(/console\.log.*\/\/(.*)/g)) {
    for (const [claim, decimals, exponent = 0] of comment.matchAll(/-?\d+\.(\d+)(?:e([-+]?\d+))?/g)) {
      const unit = 10 ** (Number(exponent) - decimals.length);
      const found = printed.some((value) => Math.abs(value - Number(claim)) <= unit);
      assert.ok(found, `The README of ${name} promises ${claim}, but its example prints\n${output}`);
    }
  }
}

/** Runs the first example of each README. TypeScript is compiled against the installed declarations, which are checked too. */
export async function runReadmeExamples(project, members, { hasNodeTypes }) {
  const examples = members.map(({ folder }) => {
    const [, language, example] =
      /^```([jt]s)\n([^]*?)^```/m.exec(readFileSync(join(folder, 'README.md'), 'utf8')) ?? [];
    assert.ok(example, `The README of ${basename(folder)} has no example.`);
    return [basename(folder), example, language];
  });
  const folder = writeFiles(join(project, 'examples'), {
    ...Object.fromEntries(examples.map(([name, example, language]) => [`${name}.${language}`, example])),
    'tsconfig.json': { compilerOptions: { ...COMPILER_OPTIONS, types: hasNodeTypes ? ['node'] : [] } },
  });
  await run(`node ${JSON.stringify(join(ROOT, 'node_modules/typescript/bin/tsc'))}`, folder);
  for (const [name, example] of examples) assertPrints(example, await run(`node ${name}.js`, folder), name);
}
