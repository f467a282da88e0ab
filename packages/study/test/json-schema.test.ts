import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { problemJsonSchema } from '../src/index.js';
import { KEY_DESCRIPTIONS } from '../src/input/key-descriptions.js';
import { parseSource } from '../src/input/source.js';
import { validate } from '../src/input/validate.js';
import { EXAMPLE_NAMES, exampleProblem, seeded, TARGETS } from './fuzzing.js';

const schema = problemJsonSchema();
const ajv = new Ajv({ strictTypes: false, strictTuples: false, validateFormats: false });
const satisfies = ajv.compile(schema);
const faultsOf = (problem: unknown) => (satisfies(problem) ? [] : satisfies.errors);

const keysIn = (part): [string, any][] =>
  part instanceof Object
    ? [
        ...Object.entries(part.properties ?? {}),
        ...Object.entries(part).flatMap(([key, inner]) =>
          key === 'properties' ? Object.values(inner).flatMap(keysIn) : keysIn(inner),
        ),
      ]
    : [];

it.each(EXAMPLE_NAMES)('%s satisfies the schema', (name) => expect(faultsOf(exampleProblem(name))).toEqual([]));

it('every key has a description in key-descriptions.ts, and every description a key', () => {
  const keys = keysIn(schema);
  expect(keys.filter(([, { description }]) => !description).map(([key]) => key)).toEqual([]);
  const used = new Set(keys.map(([, { description }]) => description));
  expect(Object.entries(KEY_DESCRIPTIONS).filter(([, text]) => !used.has(text))).toEqual([]);
});

it('accepts whatever validation does, and refuses the keys that it does not know', () => {
  const ends = new Set();
  for (let seed = 0; seed < Number(process.env.GOALPOST_FUZZ_RUNS ?? 250); seed++) {
    const { text } = TARGETS['problem data'](seeded(seed));
    let end = 'valid';
    try {
      validate(parseSource(text, 'a.json').problem);
    } catch (error) {
      end = error.message.slice(0, 'Unknown key'.length);
    }
    ends.add(end);
    if (end === 'valid') expect(faultsOf(JSON.parse(text)), text).toEqual([]);
    if (end === 'Unknown key') expect(satisfies(JSON.parse(text)), text).toBe(false);
  }
  expect([...ends]).toEqual(expect.arrayContaining(['valid', 'Unknown key']));
});

it('allows what is converted or left out', () => {
  const fit = { $schema: 'a', title: 2024, define: null, measurements: [{ of: 'q', value: 'pi' }] };
  expect(faultsOf({ ...fit, parameters: { q: { guess: '1 / 3', bounds: [null, 'inf'] } } })).toEqual([]);
  expect(satisfies({ title: 'No goals' })).toBe(false);
});
