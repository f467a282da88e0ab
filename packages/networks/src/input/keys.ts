import type { Path } from '@x/expr';
import { suggestName } from '@x/expr/internal';
import type { GasDescription, NetworkDescription } from './description.js';
import { refuse } from './quantities.js';

const KEYS = Object.keys({
  network: true,
  nomination: true,
  nominationFactor: true,
  drives: true,
  gas: true,
  time: true,
  define: true,
  pressures: true,
  inflows: true,
  outflows: true,
  compressors: true,
  controlValves: true,
  valves: true,
  goals: true,
  method: true,
} satisfies Record<keyof NetworkDescription, true>);
/** A problem file has these too. They say how to run it, which is the caller's job. */
const RUN_KEYS = ['$schema', 'format', 'title', 'parameters', 'probabilities', 'tolerance', 'limits'];
const GAS_KEYS = Object.keys({
  temperature: true,
  criticalPressure: true,
  criticalTemperature: true,
  molarMass: true,
  soundSpeed: true,
  normDensity: true,
  isentropicExponent: true,
  efficiency: true,
  viscosity: true,
  law: true,
  friction: true,
} satisfies Record<keyof GasDescription, true>);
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
