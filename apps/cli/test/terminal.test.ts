import { expect, it } from 'vitest';
import { goalpost } from './support.js';

const TEXT = 'a\\e[2J\\r\\x9b\\u202e\\nConverged';
const PROBLEM = `title: "${TEXT}"
mesh: { shape: { interval: [0, 1] } }
model: { diffusion: { diffusivity: 1, conditions: { boundary: { value: 1 } } } }
goals: { "${TEXT}": mean(u) }
`;

it.each([
  ['run', PROBLEM, 0],
  ['check', PROBLEM, 0],
  ['check', `${PROBLEM}"${TEXT}": 1`, 2],
])("%s prints a user's text as plain text on one line", async (command, text, exitCode) => {
  const { code, stdout, stderr } = await goalpost([command, 'a.yaml'], { 'a.yaml': text });
  expect(code).toBe(exitCode);
  expect(stdout + stderr).toContain('a\ufffd[2J \ufffd\ufffd Converged');
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});
