// Runs every example of the README and of docs/. docs/contributing.md has the conventions.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import typescript from 'typescript';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { solve } from '../src/index.js';

const ROOT = join(import.meta.dirname, '../../..');
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const BLOCKS = PAGES.flatMap((page) => {
  const found = [...read(page).matchAll(/(?:<!-- ((?:extends|needs):.*) -->\s+)?^```(\w*)\n([^]*?)^```/gm)];
  return found.map(([, note = '', language, text], k) => ({
    name: `${page}, block ${k + 1}`,
    language,
    text,
    note: parse(`{ ${note} }`),
    first: found.find((match) => match[2] === 'yaml')?.[3],
    printed: found[k + 1]?.[2] === 'text' ? found[k + 1][3] : '',
  }));
});
const inLanguage = (language: string) => BLOCKS.filter((block) => block.language === language);

const isMap = (value) => value?.constructor === Object;
const merged = (base, added) =>
  isMap(base) && isMap(added)
    ? Object.fromEntries(
        Object.keys({ ...base, ...added }).map((key) => [
          key,
          key in added ? merged(base[key], added[key]) : base[key],
        ]),
      )
    : added;

it.for(inLanguage('yaml'))('solves $name', async ({ text, note, first, printed }, { skip }) => {
  const directory = note.needs ? join(ROOT, '../shared/data', note.needs) : join(ROOT, 'examples');
  skip(!existsSync(directory), `It needs the files of ${note.needs}.`);
  const base = note.extends ? parse(note.extends === 'first' ? first! : read(note.extends)) : {};
  const problem = merged({ ...base, [note.without]: undefined }, parse(text));
  const stated = JSON.parse(JSON.stringify(problem));
  // Where the page promises no figure, a few digits show that the example works.
  const result: any = await solve(stated, { directory, tolerance: printed ? undefined : '1%' });
  expect(result.status).toBe('converged');

  const figures = { ...result.parameters, ...result.goals, ...result.probabilities };
  for (const line of printed.split('\n').filter(Boolean)) {
    const [, name, value, bar] = /(\w+)[\])]? += (\S+) +± (\S+)/.exec(line)!;
    expect(Math.abs(figures[name].value - Number(value)), line).toBeLessThanOrEqual(figures[name].error + Number(bar));
  }
});

it.for(inLanguage('ts'))('runs $name', async ({ text }) => {
  const { outputText } = typescript.transpileModule(text, {
    compilerOptions: { module: 'esnext', target: 'es2022' } as any,
  });
  const running = promisify(execFile)(process.execPath, ['--input-type=module', '-e', outputText], {
    cwd: join(import.meta.dirname, '..'),
  });
  expect((await running).stderr).toBe('');
});

it('shows a result with the keys of a real one', async () => {
  const shown = inLanguage('json')
    .map(({ text }) => JSON.parse(text))
    .find(({ goals }) => goals);
  const result = await solve(parse(read('examples/l-shape.yaml')), { tolerance: 1e-3 });
  expect(Object.keys(result)).toEqual(expect.arrayContaining(Object.keys(shown)));
  expect(Object.keys(result.goals.total)).toEqual(Object.keys(shown.goals.total));
});

it('links only to pages and headings that exist', () => {
  const anchorsOf = (path: string) =>
    Array.from(read(path.endsWith('.md') ? path : join(path, 'README.md')).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [
      ...read(page)
        .replace(/```[^]*?```|`[^`\n]*\]\([^`\n]*`(?!\])/g, '')
        .matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)/g),
    ].flatMap(([link, path, anchor]) => {
      const target = path ? join(page, '..', path) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
