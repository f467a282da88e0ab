import type { Path } from '@x/expr';
import { suggestName } from '@x/expr/internal';
import type { InlineConnection, InlineNetwork } from './description.js';
import { TYPE_NAMES, type Connection, type Network, type NetworkNode } from './network.js';
import { refuse, type Quantities } from './quantities.js';
import type { Dimension } from './units.js';

const SIZES = {
  length: 'length',
  diameter: 'length',
  roughness: 'length',
  dragFactor: undefined,
  pressureLoss: 'pressure difference',
} as const;
type Size = keyof typeof SIZES;

function sizesOf({ type, pressureLoss }: InlineConnection): Size[] {
  if (type === 'pipe') return ['length', 'diameter', 'roughness'];
  if (type !== 'resistor') return [];
  return pressureLoss === undefined ? ['dragFactor', 'diameter'] : ['pressureLoss'];
}

function readConnection(id: string, given: InlineConnection, quantities: Quantities): Connection {
  const path: Path = ['network', 'connections', id];
  const { type, from, to } = given;
  if (!Object.hasOwn(TYPE_NAMES, type))
    refuse([...path, 'type'], `${id} has the unknown type "${type}"`, suggestName(type, Object.keys(TYPE_NAMES)));
  const needed = sizesOf(given);
  const advice = `A ${TYPE_NAMES[type]} has ${
    type === 'resistor' ? 'a dragFactor and a diameter, or a pressureLoss' : ['from', 'to', ...needed].join(', ')
  }.`;
  const stray = (Object.keys(SIZES) as Size[]).find((key) => given[key] !== undefined && !needed.includes(key));
  if (stray) refuse([...path, stray], `The ${TYPE_NAMES[type]} ${id} cannot have a ${stray}`, advice, true);
  const sizes = needed.map((key) => {
    const size = given[key] ?? refuse(path, `The ${TYPE_NAMES[type]} ${id} has no ${key}`, advice, true);
    return [key, quantities[key === 'roughness' ? 'fixed' : 'positive'](size, SIZES[key], [...path, key])];
  });
  if (from === to) refuse([...path, 'to'], `${id} leads from ${from} to itself`, 'Name its other end.');
  return { id, type, from, to, ...Object.fromEntries(sizes) } as Connection;
}

export function readInline({ nodes = {}, connections }: InlineNetwork, quantities: Quantities): Network {
  const list = Object.entries(connections).map(([id, given]) => readConnection(id, given, quantities));
  if (list.length === 0) refuse(['network', 'connections'], 'The network has no connections', 'Add a pipe.');
  const ids = new Set(list.flatMap(({ from, to }) => [from, to]));
  const loose = Object.keys(nodes).find((id) => !ids.has(id));
  if (loose !== undefined)
    refuse(['network', 'nodes', loose], `No connection reaches the node ${loose}`, suggestName(loose, ids), true);
  const nodeOf = (id: string): NetworkNode => {
    const given = Object.hasOwn(nodes, id) ? nodes[id] : {};
    const read = (key: keyof typeof given, dimension: Dimension): number | undefined =>
      given[key] === undefined ? undefined : quantities.fixed(given[key], dimension, ['network', 'nodes', id, key]);
    return {
      id,
      height: read('height', 'length') ?? 0,
      pressureMin: read('pressureMin', 'pressure'),
      pressureMax: read('pressureMax', 'pressure'),
    };
  };
  return { nodes: Array.from(ids, nodeOf), connections: list };
}
