import type { Case } from './case.js';
import { CASES } from './cases/index.js';
import { printTrials } from './table.js';
import { problemOf } from './trial.js';

// Arguments pick the problems whose names contain one of them. One such as weights=patch changes the method.
const [choices, wanted] = [true, false].map((isChoice) =>
  process.argv.slice(2).filter((word) => word.includes('=') === isChoice),
);
const method = Object.fromEntries(
  choices
    .map((choice) => choice.split('='))
    .map(([key, value]) => [key, Number.isNaN(Number(value)) ? value : Number(value)]),
);

/** Another method may be too slow for a tolerance, so it gets a short run; its bar must hold all the same. */
async function withMethod(subject: Case): Promise<Case> {
  if (choices.length === 0) return subject;
  const problem = { ...(await problemOf(subject)), limits: { dofs: 10_000 } };
  return { ...subject, problem, method, loosest: subject.tightest, reachable: Infinity };
}

const cases = CASES.filter(({ name }) => wanted.length === 0 || wanted.some((part) => name.includes(part)));
if (cases.length === 0) console.error(`No problem matches. There are: ${CASES.map(({ name }) => name).join(', ')}.`);
process.exitCode = cases.length > 0 && (await printTrials(await Promise.all(cases.map(withMethod)))) ? 0 : 1;
