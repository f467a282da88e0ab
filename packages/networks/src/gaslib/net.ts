import { suggestName } from '@x/expr/internal';
import { GasLibError } from '../errors.js';
import type { Connection, GasConstants, Network } from '../input/network.js';
import type { Dimension } from '../input/units.js';
import { attributeOf, byId, childOf, optionalValue, parseXml, sizeOf, type XmlElement } from './xml.js';

const CONNECTIONS = ['pipe', 'shortPipe', 'valve', 'controlValve', 'resistor', 'compressorStation'];

const GAS: readonly (readonly [keyof GasConstants, string, Dimension])[] = [
  ['temperature', 'gasTemperature', 'temperature'],
  ['criticalPressure', 'pseudocriticalPressure', 'pressure'],
  ['criticalTemperature', 'pseudocriticalTemperature', 'temperature'],
  ['molarMass', 'molarMass', 'molar mass'],
  ['normDensity', 'normDensity', 'density'],
];

function readConnection(id: string, element: XmlElement, nodes: ReadonlyMap<string, XmlElement>): Connection {
  const { name, line } = element;
  const [from, to] = ['from', 'to'].map((key) => attributeOf(element, key));
  const unknown = [from, to].find((node) => !nodes.has(node));
  if (unknown !== undefined)
    throw new GasLibError(
      `The ${name} ${id} ends at the unknown node ${unknown}`,
      line,
      suggestName(unknown, nodes.keys()),
    );
  const ends = { id, from, to };
  const withoutLoss: Connection = { ...ends, type: 'shortPipe' };
  const bound = (key: string): number | undefined => optionalValue(element, key, 'pressure');
  switch (name) {
    case 'shortPipe':
    case 'valve':
      return { ...ends, type: name };
    case 'controlValve':
    case 'compressorStation': {
      const type = name === 'controlValve' ? name : 'compressor';
      return { ...ends, type, pressureMin: bound('pressureInMin'), pressureMax: bound('pressureOutMax') };
    }
    case 'pipe': {
      const [length, roughness] = ['length', 'roughness'].map((key) => sizeOf(element, key, 'length', true));
      const diameter = sizeOf(element, 'diameter', 'length');
      if (length === 0) return withoutLoss;
      return { ...ends, type: name, length, diameter, roughness, pressureMax: bound('pressureMax') };
    }
    case 'resistor': {
      if (childOf(element, 'pressureLoss')) {
        const pressureLoss = sizeOf(element, 'pressureLoss', 'pressure difference', true);
        return pressureLoss === 0 ? withoutLoss : { ...ends, type: name, pressureLoss };
      }
      const dragFactor = sizeOf(element, 'dragFactor', undefined, true);
      if (dragFactor === 0) return withoutLoss;
      return { ...ends, type: name, dragFactor, diameter: sizeOf(element, 'diameter', 'length') };
    }
    default:
      throw new GasLibError(`${id} is of the unknown kind ${name}`, line, suggestName(name, CONNECTIONS));
  }
}

function meanGas(nodes: readonly XmlElement[]): Partial<GasConstants> {
  const means = GAS.flatMap(([key, name, dimension]) => {
    const values = nodes.filter((node) => childOf(node, name)).map((node) => sizeOf(node, name, dimension));
    const excess = values.reduce((sum, value) => sum + (value - values[0]), 0);
    return values.length === 0 ? [] : [[key, values[0] + excess / values.length] as const];
  });
  return Object.fromEntries(means);
}

/** Reads a GasLib .net file. Throws a `GasLibError`. */
export function readNetwork(text: string): Network {
  const root = parseXml(text, 'network');
  const [nodes, connections] = ['nodes', 'connections'].map((name) => {
    const elements = childOf(root, name)?.children ?? [];
    if (elements.length === 0) throw new GasLibError(`The network has no ${name}`, root.line, 'Give a whole file.');
    return byId(elements);
  });
  return {
    nodes: Array.from(nodes, ([id, node]) => ({
      id,
      height: optionalValue(node, 'height', 'length') ?? 0,
      pressureMin: optionalValue(node, 'pressureMin', 'pressure'),
      pressureMax: optionalValue(node, 'pressureMax', 'pressure'),
    })),
    connections: Array.from(connections, ([id, element]) => readConnection(id, element, nodes)),
    gas: meanGas([...nodes.values()]),
  };
}
