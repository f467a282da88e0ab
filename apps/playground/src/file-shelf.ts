import { element } from './dom.js';
import type { Files } from './messages.js';

/** By ending, how a problem names such a file. */
const KEYS = new Map<string, (name: string) => string>([
  ['msh', (name) => `mesh: { file: ${name} }`],
  ['net', (name) => `network: ${name}`],
  ['scn', (name) => `nomination: ${name}`],
  ['cs', (name) => `drives: ${name}`],
  ['csv', (name) => `file: ${name}`],
]);

/** The meshes, networks and measurements that a problem can name. The user's own hide those of an example. */
export class FileShelf {
  private readonly own = new Map<string, Uint8Array>();
  private ofExample = new Map<string, Uint8Array>();

  constructor(
    private readonly list: HTMLElement,
    private readonly onChange: () => void,
  ) {}

  get files(): Files {
    return new Map([...this.ofExample, ...this.own]);
  }

  useExample(texts: Readonly<Record<string, string>>): void {
    this.ofExample = new Map(Object.entries(texts).map(([name, text]) => [name, new TextEncoder().encode(text)]));
    this.onChange();
  }

  add(name: string, bytes: Uint8Array): void {
    this.own.set(name, bytes);
    this.onChange();
  }

  /** A file that the problem does not name is shown with the line that would. */
  show(problemText: string): void {
    const items = [...this.files].map(([name, { length }]) => {
      const key = problemText.includes(name) ? undefined : KEYS.get(name.replace(/^.*\./, '').toLowerCase());
      const remove = (): void => {
        if (!this.own.delete(name)) this.ofExample.delete(name);
        this.onChange();
      };
      return element(
        'li',
        {},
        name,
        element('small', {}, `${Math.ceil(length / 1000).toLocaleString('en')} kB`),
        ...(key ? [element('small', {}, 'to use it, write ', element('code', {}, key(name)))] : []),
        element('button', { ariaLabel: `Remove ${name}`, onclick: remove }, '×'),
      );
    });
    this.list.replaceChildren(...items);
  }
}
