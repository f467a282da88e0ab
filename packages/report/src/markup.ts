/** Text that is already HTML or SVG. Any other string is escaped on its way into a tag. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | false | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | false | undefined>>;

/** XML cannot hold control characters, even as references. */
const escape = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[^\P{Cc}\t\n\r]/gu, '\uFFFD');

function sourceOf(content: Content): string {
  if (!content) return '';
  if (typeof content === 'string') return escape(content);
  return content instanceof Markup ? content.source : content.map(sourceOf).join('');
}

/** A tenth of a pixel is as fine as the eye. */
export const rounded = (coordinate: number): number => Math.round(10 * coordinate) / 10;

/** Without content the tag closes itself, which suits SVG and the void elements of HTML. */
export function tag(name: string, attributes: Attributes, ...content: Content[]): Markup {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined || value === false
      ? ''
      : ` ${key}="${typeof value === 'number' ? rounded(value) : escape(value)}"`,
  );
  const start = `<${name}${pairs.join('')}`;
  return new Markup(content.length === 0 ? `${start}/>` : `${start}>${sourceOf(content)}</${name}>`);
}
