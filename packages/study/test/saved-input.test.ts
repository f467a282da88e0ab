import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { check, ProblemError, solve } from '../src/index.js';
import { readProblemFile } from '../src/node/index.js';
import { FILES, FIT, GAS, ON_MESH, withInput } from './fuzzing.js';

const folder = mkdtempSync(join(tmpdir(), 'goalpost-'));
afterAll(() => rmSync(folder, { recursive: true }));

const times = (count: number, line: (k: number) => string, gap = '\n') =>
  Array.from({ length: count }, (_, k) => line(k)).join(gap);
const defining = (lines: string) => ON_MESH.replace('define: { a b: 2 }', `define:\n  a b: 2\n${lines}`);

async function faultOf(text: string | Uint8Array, files = {}) {
  const fault = await withInput({ text, files }, check).catch((error) => error);
  expect(fault).toBeInstanceOf(ProblemError);
  return `${fault.place.line}: ${fault.message} ${fault.suggestion}`;
}

const WAYS: Record<string, (text: string) => Buffer> = {
  'a byte-order mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'CR alone': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'UTF-16 LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'accents apart from their letters': (text) => Buffer.from(text.normalize('NFD')),
};

describe.each(Object.entries(WAYS))('saved with %s', (_, save) => {
  const files = Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)]));
  it.each([FIT, GAS])('files agree with clean ones %#', async (text) => {
    const clean = await withInput({ text }, check);
    expect(await withInput({ text, files }, check)).toEqual(clean);
    expect(await withInput({ text: save(text) }, check)).toEqual(clean);
  });
});

describe('code pages', () => {
  const bytes = (text: string) => Buffer.from(text, 'latin1');

  it('reads the characters that Windows-1252 adds to Latin-1', async () => {
    const text = bytes(`title: 5 \x80 \x96 c\x9cur\n${ON_MESH}`);
    expect((await withInput({ text }, check)).title).toBe('5 € – cœur');
  });

  it('refuses another one, unless only comments need it', async () => {
    const word = '\xf2\xe5\xef\xeb\xee';
    expect(await faultOf(bytes(`#\ntitle: ${word}\n${ON_MESH}`))).toMatch(/^2: .*code page.*UTF-8/);
    expect((await withInput({ text: bytes(`title: a # ${word}\n${ON_MESH}`) }, check)).title).toBe('a');
  });

  it('reads a Western line in UTF-8, and refuses a line that mixes them', async () => {
    const utf8 = Buffer.from(`# größer, schön\n${ON_MESH}title: `);
    expect((await withInput({ text: Buffer.concat([utf8, bytes('café')]) }, check)).title).toBe('café');
    expect(await faultOf(Buffer.concat([utf8, Buffer.from('é'), bytes('é')]))).toMatch(/^9: .*another encoding/);
  });

  it('follows the declaration of XML', async () => {
    const cyrillic = (text: string) =>
      bytes(
        `<?xml version="1.0" encoding="windows-1251"?>${text.replace(/<\?.*/, '').replaceAll('Süd 1', '\xde\xe3')}`,
      );
    const files = { 'a.net': cyrillic(FILES['a.net']), 'a.scn': cyrillic(FILES['a.scn']) };
    expect((await withInput({ text: GAS.replace('Süd 1', 'Юг'), files }, check)).network.nodes).toBe(3);
  });
});

it('finds a path with spaces, backslashes and accents of either form', async () => {
  mkdirSync(join(folder, 'größe 1'.normalize('NFD')));
  writeFileSync(join(folder, 'größe 1/é a.msh'.normalize('NFD')), FILES['a.msh']);
  writeFileSync(join(folder, 'ü b.yaml'), ON_MESH.replace('a.msh', 'größe 1\\é a.msh'));
  const { problem, directory } = await readProblemFile(join(folder, 'ü b.yaml'));
  expect((await check(problem, { directory })).equation?.regions).toEqual({ plate: 2 });
});

describe('names with spaces and hyphens', () => {
  it('serve for fields, definitions, parameters and goals', async () => {
    // u = q x (1 - x) / 2 has the integral q / 12, and q is uniform on [12, 36].
    const text = `mesh: { shape: { interval: [0, 1] } }
fields: { wall temp: { test: test-1 } }
parameters: { heat flux: { uniform: [6, 18] } }
define: { q-total: 2 * "heat flux", q: q-total }
equation: integral(dot(grad("wall temp"), grad('test-1'))) = integral(q * "test-1")
dirichlet: { boundary: { wall temp: 0 } }
goals: { mean temp: integral("wall temp") }
probabilities: { too hot: 2.5 < "mean temp" }`;
    const { goals, probabilities } = await withInput({ text }, solve);
    expect(goals['mean temp'].value).toBeCloseTo(2, 8);
    expect(probabilities['too hot'].value).toBeCloseTo(0.25, 2);
  });

  it('keep the spelling of a node that looks like a number', async () => {
    const text = `network:
  connections:
    p: { type: pipe, from: 007, to: 1.10, length: 1 km, diameter: 1 m, roughness: 1 mm }
pressures: { 007: 60 bar }
goals: { out: pressure(1.10) }`;
    expect((await withInput({ text }, check)).network.nodes).toBe(2);
  });
});

describe('a slip is explained', () => {
  it.each([
    ['  k: 2x', /^5: .*2 \* x/],
    ['  k: 2,5', /^5: .*decimals with a point/],
    ['  k: { plate: 1,5, else: 2,5 }', /^5: .*decimals with a point/],
    ['  k: { plate: max(x, y) }', /^5: .*quote an expression that holds a comma/],
    ['  k: { plate: u[0] }', /^5: .*bracket in quotes/],
    ['  k: { plate: at(u, [0, 0]) }', /^5: .*holds a comma in quotes/],
    ['  k: max(x, 0,5)', /^5: 0,5 looks like .*0\.5/],
    ['  k: min(x, -2 * 1,25e3 * y)', /^5: 1,25e3 looks like/],
    ['  k: exp(1,5 * x)', /^5: 1,5 looks like/],
    ['  k: integral(0,5 * x)', /^5: 0,5 looks like/],
    ['  k: max(x)', /^5: .*maximum over the domain/],
    ['  k: −2', /^5: .*U\+2212.*plain minus/],
    ['  k: - x', /^5: .*space after the minus/],
    ['  k: 1 000', /^5: .*no separators/],
    ['  k: 1d-3', /^5: .*1\.5e-3/],
    ['  k: ! x < 1', /^5: .*tag.*"not"/],
    ['  k: a b * 2', /^5: .*"a b" needs quotes/],
    ['  k: "a b" * 2', /^5: .*quotes of its own/],
    ['  k = 2', /^5: .*colon in place of "="/],
    ['  k:2', /^5: .*space after the colon/],
    ['\tk: 2', /^5: .*not tabs/],
    ['  a b: 3', /^5: .*"a b" comes twice/],
    ['  µ: 1\n  k: μ', /^6: .*looks alike/],
    ['format: "1"', /^5: .*a number is text/],
    ['tolerance: 0,001', /^5: .*decimals with a point/],
    ['tolerance: 1e−3', /^5: .*typographic/],
    ['tolerance: 10^-3', /^5: .*power of ten/],
    ['title: "C:\\data"', /^5: .*backslash/],
  ])('%s', async (line, advice) => expect(await faultOf(defining(line))).toMatch(advice));

  it.each(['max(0,5 * x)', 'max(x, 0, 5)', 'max(x,0.5,1.5)', 'if(x<1,2,3)', 'max(x, sin(1),5)'])(
    'but %s is none',
    async (text) => {
      expect((await withInput({ text: defining(`  k: ${text}`), files: {} }, check)).kind).toBe('stationary');
    },
  );

  it('in a list, and in other files', async () => {
    const shape = 'shape: { rectangle: [[0, 0], [2,2, 1]] }';
    expect(await faultOf(ON_MESH.replace('file: a.msh', shape))).toMatch(/If 2,2 is one number, write 2\.2/);
    const commas = Buffer.from(FILES['a.msh'].replace('3 1 1 0', '3 1,0 1,0 0'));
    expect(await faultOf(ON_MESH, { 'a.msh': commas })).toMatch(/^13: .*decimals with a point/);
    expect(await faultOf(ON_MESH, { 'a.msh': gzipSync(FILES['a.msh']) })).toMatch(/gzip/);
    expect(await faultOf(FILES['a.net'])).toMatch(/XML.*"network"/);
  });
});

describe('limits', () => {
  it('allow one anchor for many pipes', async () => {
    const text = `network:
  connections:
    p: &pipe { type: pipe, from: in, to: n0, length: 1 km, diameter: 1 m, roughness: 1 mm }
${times(300, (k) => `    p${k}: { from: n${k}, <<: *pipe, to: n${k + 1} }`)}
pressures: { in: 60 bar }
goals: { out: pressure(n300) }`;
    expect((await withInput({ text }, check)).network).toMatchObject({ nodes: 302, length: 301e3 });
  });

  it.each([
    [
      'aliases of aliases',
      `a0: &a0 [x]\n${times(30, (k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}, *a${k}]`)}`,
      /8 MB/,
    ],
    ['many aliases', `a: &a 1\nb: [${times(10_001, () => '*a', ',')}]`, /10000 aliases/],
    ['brackets', '['.repeat(1e5), /64 deep/],
    ['nesting through aliases', `a0: &a0 1\n${times(99, (k) => `a${k + 1}: &a${k + 1} [*a${k}]`)}`, /64 deep/],
    ['marks', `[${','.repeat(6e5)}]`, /500000 words/],
  ])('refuse %s', async (_, text, cause) => expect(await faultOf(text)).toMatch(cause));

  it('refuse XML entities and depth', async () => {
    const entities = `<!DOCTYPE network [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>\n<network>&b;</network>`;
    expect(await faultOf(GAS, { 'a.net': Buffer.from(entities) })).toMatch(/^1: .*entities/);
    expect(await faultOf(GAS, { 'a.net': Buffer.from('<a>'.repeat(1e4)) })).toMatch(/100 elements deep/);
  });

  it('refuse a large file', async () => {
    const path = join(folder, 'large');
    writeFileSync(path, '');
    truncateSync(path, 501e6);
    await expect(readProblemFile(path)).rejects.toThrow(/larger than 4 MB/);
    expect(await faultOf(ON_MESH.replace('a.msh', `'${path}'`))).toMatch(/^1: .*larger than 500 MB/);
  });
});

it('writes no formula into a table', async () => {
  const text = `network:
  connections:
    '@p': { type: pipe, from: '=1+1', to: 'a;-2', length: 1 km, diameter: 1 m, roughness: 1 mm }
pressures: { '=1+1': 60 bar }
outflows: { 'a;-2': 1 kg/s }
goals: { +g: 'pressure("a;-2")' }`;
  let tables;
  await withInput({ text }, (problem) =>
    solve(problem, { onCycle: (progress) => void (tables = progress.tables?.()) }),
  );
  expect(tables['pressures.csv']).toMatch(/^'=1\+1,0,6/m);
  expect(tables['pressures.csv']).toMatch(/^"a;'-2",0,/m);
  expect(tables['estimates.csv']).toMatch(/^'\+g,'@p,/m);
});
