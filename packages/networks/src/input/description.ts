import type { Formula } from '@x/expr';
import type { Connection, Drives, Network, Nomination } from './network.js';

/** A number or formula with its unit, such as `70 bar` or `(25 + 10 * y) m3/s`. Only pure numbers have none. */
export type Quantity = string | number;

/** A constant, or values by time, as in `{ '4 h': '70 bar', '6 h': '48 bar' }`: linear between, constant outside. */
export type Schedule = Quantity | Readonly<Record<string, Quantity>>;

/** The position of a valve. */
export type ValveState = 'open' | 'closed';

/** A pipe has `length`, `diameter` and `roughness`; a resistor `dragFactor` and `diameter`, or `pressureLoss`. */
export interface InlineConnection {
  readonly type: Connection['type'];
  readonly from: string;
  readonly to: string;
  readonly length?: Quantity;
  readonly diameter?: Quantity;
  readonly roughness?: Quantity;
  readonly dragFactor?: Quantity;
  readonly pressureLoss?: Quantity;
}

/** A network written out. A node needs an entry only for a height or a bound. */
export interface InlineNetwork {
  readonly nodes?: Readonly<Record<string, Partial<Record<'height' | 'pressureMin' | 'pressureMax', Quantity>>>>;
  readonly connections: Readonly<Record<string, InlineConnection>>;
}

/** What is left out comes from the network's file. */
export interface GasDescription {
  readonly temperature?: Quantity;
  readonly criticalPressure?: Quantity;
  readonly criticalTemperature?: Quantity;
  readonly molarMass?: Quantity;
  /** √(RT/M), in place of the molar mass. */
  readonly soundSpeed?: Quantity;
  readonly normDensity?: Quantity;
  readonly isentropicExponent?: Quantity;
  /** Of the compressors. */
  readonly efficiency?: Quantity;
  readonly viscosity?: Quantity;
  readonly law?: 'aga' | 'ideal';
  /** `nikuradse`, `swamee-jain`, `colebrook`, or the friction factor itself. */
  readonly friction?: Quantity;
}

/** The pipe models: M1 is the isothermal Euler equations, M2 drops their convection, and M3 their rates too. */
export type ModelName = 'M1' | 'M2' | 'M3';

/** Expert choices; docs/gas-networks.md explains them. */
export interface NetworkMethod {
  /** Fixes the model of all pipes, and makes it the truth. By default M1 is the truth and the models adapt. */
  readonly model?: ModelName;
  /** Default `bdf2`. */
  readonly scheme?: 'bdf2' | 'backward-euler';
  /** The longest step and cell of the first grid. */
  readonly step?: Quantity;
  readonly cell?: Quantity;
  readonly refine?: 'h' | 'uniform';
  /** `none` solves once on the first grid, without an error bar. */
  readonly estimator?: 'goal' | 'none';
}

/** The keys of a gas problem file, with its files read; docs/gas-networks.md explains them. */
export interface NetworkDescription {
  readonly network: Network | InlineNetwork;
  readonly nomination?: Nomination;
  /** Multiplies the nominated flows, as a daily profile does. */
  readonly nominationFactor?: Schedule;
  readonly drives?: Drives;
  readonly gas?: GasDescription;
  /** Without it the problem is stationary. */
  readonly time?: { readonly start?: Quantity; readonly end: Quantity };
  readonly define?: Readonly<Record<string, Formula>>;
  readonly pressures?: Readonly<Record<string, Schedule>>;
  readonly inflows?: Readonly<Record<string, Schedule>>;
  readonly outflows?: Readonly<Record<string, Schedule>>;
  readonly compressors?: Readonly<Record<string, Partial<Record<'lift' | 'ratio' | 'outlet', Schedule>>>>;
  readonly controlValves?: Readonly<Record<string, Partial<Record<'drop' | 'ratio' | 'outlet', Schedule>>>>;
  /** Also closes control valves and compressors. */
  readonly valves?: Readonly<Record<string, ValveState | Readonly<Record<string, ValveState>>>>;
  readonly goals: Readonly<Record<string, string>>;
  readonly method?: NetworkMethod;
}
