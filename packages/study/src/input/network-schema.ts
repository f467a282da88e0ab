import * as z from 'zod';
import { label, named, record } from './schema-parts.js';

const QUANTITY = 'Give a number or formula with its unit, such as "70 bar".';
const quantity = z.union([z.string(), z.number()], QUANTITY);
const SCHEDULE = 'Give a value with its unit, or values by time, as in "{ 4 h: 70 bar, 6 h: 48 bar }".';
const schedule = z.union([z.string(), z.number(), z.record(z.string(), quantity)], SCHEDULE);
const optional = <Key extends string, Value extends z.ZodType>(
  value: Value,
  ...keys: Key[]
): Record<Key, z.ZodOptional<Value>> =>
  Object.fromEntries(keys.map((key) => [key, value.optional()])) as Record<Key, z.ZodOptional<Value>>;

const node = label('Name a node.');
const TYPES = ['pipe', 'shortPipe', 'valve', 'controlValve', 'resistor', 'compressor'] as const;
const connection = record(
  {
    type: z.enum(TYPES, `Choose one of: ${TYPES.join(', ')}.`),
    from: node,
    to: node,
    ...optional(quantity, 'length', 'diameter', 'roughness', 'dragFactor', 'pressureLoss'),
  },
  'Describe it, as in "{ type: pipe, from: a, to: b, length: 55 km, diameter: 500 mm, roughness: 0.1 mm }".',
);
const NETWORK = 'Give the path of a GasLib .net file, or "connections" and perhaps "nodes".';
const inline = record(
  {
    nodes: named(
      record(optional(quantity, 'height', 'pressureMin', 'pressureMax'), 'Give "{ height: 120 m }".'),
      'top: { height: 120 m }',
    ).optional(),
    connections: named(connection, 'v1: { type: valve, from: a, to: b }'),
  },
  NETWORK,
);

const STATE = 'Give open or closed, or states by time, as in "{ 0 h: open, 4.5 h: closed }".';
const state = z.enum(['open', 'closed'], STATE);
const stations = <Mode extends string>(
  mode: Mode,
): z.ZodType<Record<string, Partial<Record<Mode | 'ratio' | 'outlet', z.infer<typeof schedule>>>>> =>
  named(
    record(
      optional<string, typeof schedule>(schedule, mode, 'ratio', 'outlet'),
      `Give "{ ${mode}: 5 bar }", a ratio or an outlet pressure. Leave it out to bypass it; close it under "valves".`,
    ),
    `station: { ${mode}: 5 bar }`,
  ) as never;

/** The keys that only a gas problem has. */
export const NETWORK_KEYS = {
  network: z.union([z.string(), inline], NETWORK).optional(),
  nomination: z.string('Give the path of a GasLib .scn file.').optional(),
  nominationFactor: schedule.optional(),
  drives: z.string('Give the path of a GasLib .cs file.').optional(),
  gas: record(
    {
      ...optional(
        quantity,
        'temperature',
        'criticalPressure',
        'criticalTemperature',
        'molarMass',
        'soundSpeed',
        'normDensity',
      ),
      ...optional(quantity, 'isentropicExponent', 'efficiency', 'viscosity', 'friction'),
      law: z.enum(['aga', 'ideal'], 'Choose "aga" or "ideal".').optional(),
    },
    'Give constants by name, as in "{ temperature: 283.15 K, friction: swamee-jain }".',
  ).optional(),
  pressures: named(schedule, 'entry: 70 bar').optional(),
  inflows: named(schedule, 'entry: 30 kg/s').optional(),
  outflows: named(schedule, 'exit: 30 kg/s').optional(),
  compressors: stations('lift').optional(),
  controlValves: stations('drop').optional(),
  valves: named(z.union([state, z.record(z.string(), state)], STATE), 'valve: closed').optional(),
};

export const timeSchema = record(
  { start: quantity.optional(), end: quantity },
  'Give "{ end: 1 }", or for a network "{ end: 24 h }".',
);
