/** All quantities are in SI units, and pressures are absolute. */
export interface Bounds {
  readonly pressureMin?: number;
  readonly pressureMax?: number;
}

/** A junction, source or sink. */
export interface NetworkNode extends Bounds {
  readonly id: string;
  readonly height: number;
}

/** `pressureMin` bounds the inlet of a station that is at work and `pressureMax` its outlet, or both ends of a pipe. */
export type Connection = Bounds & { readonly id: string; readonly from: string; readonly to: string } & (
    | { readonly type: 'pipe'; readonly length: number; readonly diameter: number; readonly roughness: number }
    | { readonly type: 'resistor'; readonly dragFactor: number; readonly diameter: number }
    | { readonly type: 'resistor'; readonly pressureLoss: number }
    | { readonly type: 'shortPipe' | 'valve' | 'controlValve' | 'compressor' }
  );

/** In SI units, as a GasLib file gives them. */
export interface GasConstants {
  readonly temperature: number;
  readonly criticalPressure: number;
  readonly criticalTemperature: number;
  readonly molarMass: number;
  readonly normDensity: number;
}

/** Plain data. */
export interface Network {
  readonly nodes: readonly NetworkNode[];
  readonly connections: readonly Connection[];
  /** The mean over the sources of a GasLib file. */
  readonly gas?: Partial<GasConstants>;
}

/** By node. Flows are in m³/s at norm conditions and positive into the network; `flow` is the range allowed. */
export type Nomination = Readonly<Record<string, Bounds & { readonly flow?: readonly [number, number] }>>;

/** By station: its drive takes g₀ + g₁ G + g₂ G² kW for a power of G kW. */
export type Drives = Readonly<Record<string, readonly number[]>>;

export const TYPE_NAMES: Readonly<Record<Connection['type'], string>> = {
  pipe: 'pipe',
  resistor: 'resistor',
  shortPipe: 'short pipe',
  valve: 'valve',
  controlValve: 'control valve',
  compressor: 'compressor',
};

export const describeConnection = ({ type, id }: Connection): string => `the ${TYPE_NAMES[type]} ${id}`;

/** The first few of many names. */
export function listNames(names: readonly string[], most = 6): string {
  if (names.length > most) return `${names.slice(0, most).join(', ')} and ${names.length - most} more`;
  return names.length < 2 ? names.join() : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}
