import { SCRIPT, STYLE } from './assets.js';
import type { Answer, Frame, Report, Section } from './data.js';
import { figureHtml } from './figure.js';
import { Markup, tag, type Content } from './markup.js';
import { withErrorBar } from './numbers.js';

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

function answerRow({ name, value, error, note }: Answer): Markup {
  const [shown, bar] = withErrorBar(value, error);
  return tag(
    'tr',
    {},
    tag('th', { scope: 'row' }, name),
    tag('td', { class: 'value' }, shown),
    tag('td', { class: 'bar' }, bar && `± ${bar}`),
    tag('td', { class: 'note' }, note),
  );
}

/** The last frame shows first, and alone where scripts are off. */
function player(frames: Iterable<Frame>): Content {
  const drawn = Array.from(frames, ({ label, figures }) => ({
    label,
    content: figures.map((figure) => figureHtml(figure, 'frame')),
  }));
  const last = drawn.length - 1;
  if (last < 0) return false;
  const controls = [
    tag('button', { type: 'button' }, 'Play'),
    tag('input', { type: 'range', min: 0, max: last, value: last, 'aria-label': 'Frame' }),
    tag('output', {}, drawn[last].label),
  ];
  return tag(
    'div',
    { class: 'player' },
    tag('div', { class: 'controls' }, controls),
    drawn.map(({ label, content }, k) =>
      tag('div', { class: 'grid', 'data-label': label, hidden: k < last && '' }, content),
    ),
  );
}

const sectionHtml = ({ title, text, frames = [], figures = [] }: Section): Markup =>
  tag(
    'section',
    {},
    tag('h2', {}, title),
    text && tag('p', {}, text),
    player(frames),
    tag(
      'div',
      { class: 'grid' },
      Array.from(figures, (figure) => figureHtml(figure, 'still')),
    ),
  );

/** One page that needs no other file and no network. */
export function reportHtml({ title, verdict, answers = [], warnings = [], sections }: Report): string {
  const head = [
    tag('meta', { charset: 'utf-8' }),
    tag('meta', { 'http-equiv': 'Content-Security-Policy', content: POLICY }),
    tag('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    tag('title', {}, title),
    tag('style', {}, new Markup(STYLE)),
  ];
  const body = [
    tag('h1', {}, title),
    answers.length > 0 && tag('div', { class: 'scroll' }, tag('table', { class: 'answers' }, answers.map(answerRow))),
    verdict && tag('p', { class: verdict.isGood ? 'good' : 'doubt' }, verdict.text),
    warnings.length > 0 &&
      tag(
        'div',
        { class: 'doubt' },
        warnings.map((warning) => tag('div', {}, warning)),
      ),
    sections.map(sectionHtml),
    tag('script', {}, new Markup(SCRIPT)),
  ];
  return `<!doctype html>\n${tag('html', { lang: 'en' }, tag('head', {}, head), tag('body', {}, body)).source}\n`;
}
