import { CASES } from './cases/index.js';
import { printTrials } from './table.js';

// Arguments pick the problems whose names contain one of them.
const wanted = process.argv.slice(2);
const cases = CASES.filter(({ name }) => wanted.length === 0 || wanted.some((part) => name.includes(part)));
if (cases.length === 0) console.error(`No problem matches. There are: ${CASES.map(({ name }) => name).join(', ')}.`);
process.exitCode = cases.length > 0 && (await printTrials(cases)) ? 0 : 1;
