export const BAR = 1e5;
const ATMOSPHERE = 101_325;

/** A value in SI units is `factor × number + offset`. */
export interface Unit {
  readonly factor: number;
  readonly offset?: number;
  /** A volume at norm conditions, which the norm density turns into a mass. */
  readonly isVolume?: boolean;
}

const scaled = (factors: Record<string, number>, more: Partial<Unit> = {}): Record<string, Unit> =>
  Object.fromEntries(Object.entries(factors).map(([name, factor]) => [name, { factor, ...more }]));

const PRESSURES = scaled({ bar: BAR, mbar: 100, Pa: 1, kPa: 1e3, MPa: 1e6 });
const VOLUME_FLOWS = { 'm3/s': 1, 'm3/h': 1 / 3600, '1000 m3/h': 1 / 3.6, '1000m3/h': 1 / 3.6 };

/** The spellings of problem files come first, then those of GasLib. */
const UNITS = {
  pressure: { ...PRESSURES, barg: { factor: BAR, offset: ATMOSPHERE } },
  'pressure difference': PRESSURES,
  length: scaled({ km: 1e3, m: 1, cm: 1e-2, mm: 1e-3, meter: 1 }),
  time: scaled({ h: 3600, min: 60, s: 1, d: 86_400 }),
  flow: {
    ...scaled({ 'kg/s': 1 }),
    ...scaled(
      { ...VOLUME_FLOWS, m_cube_per_s: 1, m_cube_per_hour: 1 / 3600, '1000m_cube_per_hour': 1 / 3.6 },
      { isVolume: true },
    ),
  },
  temperature: { K: { factor: 1 }, ...scaled({ '°C': 1, C: 1, Celsius: 1 }, { offset: 273.15 }) },
  density: scaled({ 'kg/m3': 1, kg_per_m_cube: 1 }),
  'molar mass': scaled({ 'kg/kmol': 1e-3, 'g/mol': 1e-3, kg_per_kmol: 1e-3 }),
  speed: scaled({ 'm/s': 1 }),
  viscosity: scaled({ 'Pa s': 1 }),
} satisfies Record<string, Record<string, Unit>>;

export type Dimension = keyof typeof UNITS;

export function unitOf(dimension: Dimension, name: string): Unit | undefined {
  const units: Record<string, Unit> = UNITS[dimension];
  return Object.hasOwn(units, name) ? units[name] : undefined;
}

export const unitNames = (dimension: Dimension): string[] => Object.keys(UNITS[dimension]);

export const inSI = (value: number, { factor, offset = 0 }: Unit): number => factor * value + offset;

const LONGEST_FIRST = Object.values(UNITS)
  .flatMap((units) => Object.keys(units))
  .sort((a, b) => b.length - a.length);

/** Splits off a unit of any dimension that follows a complete number or formula. */
export function splitUnit(given: string): { formula: string; unit?: string } {
  const text = given.trimEnd().replace(/\s/g, ' ');
  const plain = text.replace(/m³/g, 'm3');
  for (const unit of LONGEST_FIRST) {
    const formula = text.slice(0, -unit.length);
    const border = /^\d/.test(unit) ? /([\p{L}\d_.]\s+|[)"']\s*)$/u : /([\p{L}_]\s+|[\d.)"']\s*)$/u;
    if (plain.endsWith(unit) && border.test(formula)) return { formula: formula.trimEnd(), unit };
  }
  return { formula: text };
}

/** For messages. */
export function describeTime(seconds: number): string {
  const [size, name] = Math.abs(seconds) >= 1800 || seconds === 0 ? [3600, 'h'] : [1, 's'];
  return `${Number((seconds / size).toPrecision(4))} ${name}`;
}

export const describePressure = (pascal: number): string => `${Number((pascal / BAR).toFixed(3))} bar`;
