import { parseProblem } from '@x/study';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = join(import.meta.dirname, '../../../examples');

/** In the order of the menu. A problem belongs to the last group that it fits. */
const GROUPS = {
  Stationary: () => true,
  'In time': ({ time }) => time,
  'With random data': ({ parameters }) => parameters,
  'With measurements': ({ measurements }) => measurements,
  'Gas networks': ({ network }) => network,
};

/** The repository's examples with the files that they name, but for those that need a simulator. */
export function readExamples() {
  const names = readdirSync(FOLDER).sort();
  const read = (name) => readFileSync(join(FOLDER, name), 'utf8');
  const examples = names
    .filter((name) => name.endsWith('.yaml'))
    .flatMap((name) => {
      const text = read(name);
      const { problem } = parseProblem(text, name);
      if (problem.model?.command || problem.model?.umbridge) return [];
      const named = names.filter((other) => JSON.stringify(problem).includes(`"${other}"`));
      return {
        name: name.replace('.yaml', ''),
        title: problem.title ?? name,
        group: Object.keys(GROUPS).findLast((group) => GROUPS[group](problem)),
        text,
        files: Object.fromEntries(named.map((other) => [other, read(other)])),
      };
    });
  return Object.keys(GROUPS).flatMap((group) => examples.filter((example) => example.group === group));
}
