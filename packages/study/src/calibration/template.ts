import { TOKEN } from '../input/names.js';

const COORDINATES = ['x', 'y', 'z'];
const RESERVED = ['pi', 'and', 'or', 'not', 'value', 'sigma', 'n', 'h', 'I', 'boundary'];

interface Slot {
  readonly name: string;
  readonly start: number;
}

/** An expression some of whose names are columns of a table. Inside an integral, x, y and z stay the coordinates. */
export class Template {
  /** The columns that it needs, and those that it may take. */
  readonly coordinates: readonly string[];
  readonly others: readonly string[];
  private readonly slots: Slot[] = [];

  constructor(
    private readonly text: string,
    taken: ReadonlySet<string>,
  ) {
    const open: { callee?: string; argument: number }[] = [];
    for (const { 0: token, 1: name, 2: call, index: start } of text.matchAll(TOKEN)) {
      const inner = open.at(-1);
      if (call || token === '(') open.push({ callee: name, argument: 0 });
      else if (token === ')') open.pop();
      else if (token === ',' && inner) inner.argument++;
      else if (name && !taken.has(name) && !RESERVED.includes(name)) {
        const around = open.findLast(({ callee = '' }) => ['integral', 'mean', 'at'].includes(callee));
        const isBound = around && (around.callee !== 'at' || around.argument === 0);
        if (!(COORDINATES.includes(name) && isBound)) this.slots.push({ name, start });
      }
    }
    const names = [...new Set(this.slots.map(({ name }) => name))];
    this.coordinates = names.filter((name) => COORDINATES.includes(name));
    this.others = names.filter((name) => !COORDINATES.includes(name));
  }

  filled(values: Readonly<Record<string, number>>): string {
    return this.slots.reduceRight((text, { name, start }) => {
      if (!Object.hasOwn(values, name)) return text;
      const number = values[name] < 0 ? `(${values[name]})` : String(values[name]);
      return text.slice(0, start) + number + text.slice(start + name.length);
    }, this.text);
  }
}
