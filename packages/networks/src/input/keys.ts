import type { Path } from '@x/expr';
import { suggestName } from '@x/expr/internal';
import type { GasDescription, NetworkDescription } from './description.js';
import { refuse } from './quantities.js';

const KEYS: readonly (keyof NetworkDescription)[] = [
  'network',
  'nomination',
  'nominationFactor',
  'drives',
  'gas',
  'time',
  'define',
  'pressures',
  'inflows',
  'outflows',
  'compressors',
  'controlValves',
  'valves',
  'goals',
  'method',
];
/** A problem file has these too. They say how to run it, which is the caller's job. */
const RUN_KEYS = ['$schema', 'format', 'title', 'parameters', 'probabilities', 'tolerance', 'limits'];
const GAS_KEYS: readonly (keyof GasDescription)[] = [
  'temperature',
  'criticalPressure',
  'criticalTemperature',
  'molarMass',
  'soundSpeed',
  'normDensity',
  'isentropicExponent',
  'efficiency',
  'viscosity',
  'law',
  'friction',
];
const READERS = { network: 'readNetwork', nomination: 'readNomination', drives: 'readDrives' } as const;

function refuseUnknown(given: object, known: readonly string[], path: Path): void {
  for (const [key, value] of Object.entries(given)) {
    if (value !== undefined && !known.includes(key))
      refuse([...path, key], `Unknown key "${key}"`, suggestName(key, known), true);
  }
}

/** A misspelt key would leave out a demand, and give a right answer to another problem. */
export function checkKeys(description: NetworkDescription): void {
  refuseUnknown(description, [...KEYS, ...RUN_KEYS], []);
  refuseUnknown(description.gas ?? {}, GAS_KEYS, ['gas']);
  for (const key of ['network', 'goals'] as const)
    if (!description[key]) refuse([key], `The key "${key}" is missing`, 'Add it.');
  for (const [key, reader] of Object.entries(READERS)) {
    if (typeof description[key as keyof typeof READERS] === 'string')
      refuse([key], `"${key}" must be data, not a path or text`, `Give what ${reader} makes of the file's text.`);
  }
}
