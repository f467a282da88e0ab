import { InputError } from '@x/expr';
import { suggestName } from '@x/expr/internal';
import { FRICTION_LAWS, type Gas } from '../physics/gas.js';
import type { GasDescription } from './description.js';
import type { GasConstants } from './network.js';
import { refuse, type Quantities } from './quantities.js';
import type { Dimension } from './units.js';

const GAS_CONSTANT = 8.314462618;

/** The gas of GasLib-11. */
const USUAL: GasConstants = {
  temperature: 283.15,
  criticalPressure: 45.9293457336e5,
  criticalTemperature: 188.549758911,
  molarMass: 18.5674e-3,
  normDensity: 0.785,
};

function readFriction({ friction = 'nikuradse' }: GasDescription, quantities: Quantities): Gas['friction'] {
  const law = FRICTION_LAWS.find((name) => name === String(friction).toLowerCase().replace(/[– _]/, '-'));
  try {
    return law ?? quantities.positive(friction, undefined, ['gas', 'friction']);
  } catch (error) {
    if (!(error instanceof InputError && /^[a-z][-a-z]*$/i.test(String(friction)))) throw error;
    const advice = `${suggestName(String(friction), FRICTION_LAWS)} A number gives the friction factor itself.`;
    return refuse(['gas', 'friction'], `Unknown friction law "${friction}"`, advice);
  }
}

export function readGas(given: GasDescription, ofFile: Partial<GasConstants>, quantities: Quantities): Gas {
  const read = (key: Exclude<keyof GasDescription, 'law'>, dimension?: Dimension): number | undefined =>
    given[key] === undefined ? undefined : quantities.positive(given[key], dimension, ['gas', key]);
  const constantOf = (key: keyof GasConstants, dimension: Dimension): number =>
    read(key, dimension) ?? ofFile[key] ?? USUAL[key];
  if (given.soundSpeed !== undefined && given.molarMass !== undefined)
    refuse(['gas', 'soundSpeed'], 'The molar mass and the speed of sound fix each other', 'Give one of the two.', true);
  const { law = 'aga' } = given;
  if (law !== 'aga' && law !== 'ideal') refuse(['gas', 'law'], `Unknown gas law "${law}"`, 'Choose aga or ideal.');
  const temperature = constantOf('temperature', 'temperature');
  const reducedTemperature = temperature / constantOf('criticalTemperature', 'temperature');
  const [exponent, efficiency] = [read('isentropicExponent') ?? 1.3, read('efficiency') ?? 1];
  if (exponent <= 1) refuse(['gas', 'isentropicExponent'], 'The isentropic exponent must exceed 1', '1.3 is usual.');
  if (efficiency > 1) refuse(['gas', 'efficiency'], 'The efficiency cannot exceed 1', 'Give a share, such as 0.8.');
  const slope = (0.257 - 0.533 / reducedTemperature) / constantOf('criticalPressure', 'pressure');
  return {
    soundSpeed:
      read('soundSpeed', 'speed') ?? Math.sqrt((GAS_CONSTANT * temperature) / constantOf('molarMass', 'molar mass')),
    compressibility: law === 'ideal' ? 0 : slope,
    normDensity: constantOf('normDensity', 'density'),
    exponent,
    efficiency,
    viscosity: read('viscosity', 'viscosity') ?? 1e-5,
    friction: readFriction(given, quantities),
  };
}
