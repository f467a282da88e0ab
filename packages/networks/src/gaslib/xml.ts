import { SaxesParser } from 'saxes';
import { GasLibError } from '../errors.js';
import { inSI, unitNames, unitOf, type Dimension } from '../input/units.js';

/** Without its namespace. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly children: XmlElement[];
  readonly line: number;
}

/** Far more than GasLib's files need. */
const DEEPEST_ELEMENT = 100;
const ROOTS = { network: '.net', boundaryValue: '.scn', compressorStations: '.cs' };

export function parseXml(text: string, rootName: keyof typeof ROOTS): XmlElement {
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], line: 1 }];
  let line = 1;
  // No entity is ever expanded or fetched.
  parser.on('doctype', (declarations) => {
    if (declarations.includes('<!ENTITY'))
      throw new GasLibError('The XML declares entities, which are not read', parser.line, 'Write their text out.');
  });
  parser.on('opentagstart', () => (line = parser.line));
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > DEEPEST_ELEMENT)
      throw new GasLibError(`The XML is more than ${DEEPEST_ELEMENT} elements deep`, line, 'Close each element.');
    const element = { name: name.slice(name.indexOf(':') + 1), attributes, children: [], line };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('error', ({ message }) => {
    // GasLib's headers are comments full of hyphens.
    if (message.includes('malformed comment')) return;
    const cause = message.replace(/^[\d:]+ |\.$/g, '');
    throw new GasLibError(`The XML is broken: ${cause}`, parser.line, `Give a whole GasLib ${ROOTS[rootName]} file.`);
  });
  parser
    .write(
      text
        .normalize()
        .replace(/^\uFEFF/, '')
        .replace(/^\s+(<\?xml[^>]*>)/, (all, head: string) => head + all.slice(0, -head.length)),
    )
    .close();
  const [root] = open[0].children;
  if (root.name === rootName) return root;
  const kind = Object.hasOwn(ROOTS, root.name) ? `a ${ROOTS[root.name as keyof typeof ROOTS]} file` : 'no GasLib file';
  throw new GasLibError(`This is ${kind}`, root.line, `Give a GasLib ${ROOTS[rootName]} file here.`);
}

export const childOf = (element: XmlElement | undefined, name: string): XmlElement | undefined =>
  element?.children.find((child) => child.name === name);

const titleOf = ({ name, attributes: { id } }: XmlElement): string => `${name}${id === undefined ? '' : ` ${id}`}`;

export function attributeOf(element: XmlElement, name: string): string {
  const value = element.attributes[name]?.trim();
  if (value) return value;
  throw new GasLibError(`The ${titleOf(element)} has no "${name}"`, element.line, 'Add the attribute.');
}

/** The value of a child of `owner` in SI units; flows stay in m³/s. */
export function valueOf(owner: XmlElement, child: XmlElement, dimension?: Dimension): number {
  const { value = '', unit = child.name === 'height' ? 'm' : undefined } = child.attributes;
  const what = `The ${child.name} of the ${titleOf(owner)}`;
  const number = value.trim() === '' ? NaN : Number(value);
  if (!Number.isFinite(number))
    throw new GasLibError(`${what} is "${value}", which is no number`, child.line, 'Write decimals with a point.');
  if (!dimension) return number;
  const known = unitOf(dimension, unit?.trim() ?? '');
  if (known && (dimension !== 'flow' || known.isVolume)) return inSI(number, known);
  const fault = unit ? `the unit "${unit}", which is none for a ${dimension}` : 'no unit';
  const choices = unitNames(dimension).filter((name) => !/[/°]/.test(name));
  throw new GasLibError(`${what} has ${fault}`, child.line, `Give one of: ${choices.join(', ')}.`);
}

export function optionalValue(owner: XmlElement, name: string, dimension?: Dimension): number | undefined {
  const child = childOf(owner, name);
  return child && valueOf(owner, child, dimension);
}

/** It must be there, and be positive or perhaps zero. */
export function sizeOf(owner: XmlElement, name: string, dimension?: Dimension, mayBeZero = false): number {
  const value = optionalValue(owner, name, dimension);
  if (value === undefined) throw new GasLibError(`The ${titleOf(owner)} has no ${name}`, owner.line, 'Add it.');
  if (value > 0 || (value === 0 && mayBeZero)) return value;
  const { line } = childOf(owner, name) as XmlElement;
  throw new GasLibError(`The ${name} of the ${titleOf(owner)} must be positive`, line, 'Check the value.');
}

/** Refuses an id that comes twice. */
export function byId(elements: readonly XmlElement[]): Map<string, XmlElement> {
  const found = new Map<string, XmlElement>();
  for (const element of elements) {
    const id = attributeOf(element, 'id');
    const first = found.get(id);
    if (first) throw new GasLibError(`The id ${id} is used in line ${first.line} too`, element.line, 'Rename one.');
    found.set(id, element);
  }
  return found;
}
