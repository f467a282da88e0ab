import { parseHTML } from 'linkedom';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { reportHtml, type Figure, type Report } from '../src/index.js';

const surface = { dimension: 2, positions: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 2] } as const;

function reportWith(text: string): Report {
  const words = { title: text, caption: text };
  const series = [text, 'other'].map((name) => ({ name, x: [1, 2], y: [3, 4] }));
  const figures: Figure[] = [
    { kind: 'chart', ...words, x: { label: text }, y: { label: text }, series },
    { kind: 'bars', ...words, names: [text, text], rows: [{ label: text, values: [1, 2] }] },
    { kind: 'field', ...words, surface, values: [0, 1, 2] },
    { kind: 'graph', ...words, nodes: [text, 'b'], links: [{ from: 0, to: 1, type: text }], values: [1, NaN] },
    { kind: 'table', ...words, rows: [[text], [text]] },
  ];
  return {
    title: text,
    verdict: { text, isGood: false },
    warnings: [text],
    answers: [{ name: text, value: 5.57953521, error: 3.84e-6, note: text }],
    sections: [{ title: text, text, figures, frames: [{ label: text, figures }] }],
  };
}

const structureOf = (html: string) =>
  [...parseHTML(html).document.querySelectorAll('*')].map((node) => [node.tagName, ...node.getAttributeNames()].join());

it.each(['<b>x</b>', '" onload="x', "</title></svg><script>'", '<!-- &lt; ]]>', 'Größe 温度'])(
  'keeps %s as text',
  (text) => {
    const html = reportHtml(reportWith(text));
    expect(structureOf(html)).toEqual(structureOf(reportHtml(reportWith('plain'))));
    const { document } = parseHTML(html);
    expect(document.querySelector('h1')!.textContent).toBe(text);
    expect(document.querySelector('[data-label]')!.getAttribute('data-label')).toBe(text);
  },
);

it('starts with the answers, to the digits that hold, and refers to no other file', () => {
  const html = reportHtml(reportWith('drag'));
  const cells = parseHTML(html).document.querySelectorAll('h1 + div td');
  expect([...cells].map((cell) => cell.textContent)).toEqual(['5.5795352', '± 3.9e-6', 'drag']);
  expect(html).not.toMatch(/(href|src)="(?!data:)|url\(|@import|NaN|undefined/);
});

it('shows the frame that the slider names', () => {
  const frames = ['a', 'b', 'c'].map((label) => ({ label, figures: [] }));
  const { document } = parseHTML(reportHtml({ title: '', sections: [{ title: '', frames }] }));
  const shown = () =>
    [...document.querySelectorAll('[data-label]:not([hidden])')].map((node) => node.getAttribute('data-label'));
  expect(shown()).toEqual(['c']);
  Object.assign(document.querySelector('input')!, { value: '1', valueAsNumber: 1 });
  runInNewContext(document.querySelector('script')!.textContent!, { document });
  expect(shown()).toEqual(['b']);
  expect(document.querySelector('output')!.textContent).toBe('b');
});
