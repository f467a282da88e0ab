import type { Path, Scalar } from '@x/expr';
import type { NetworkDescription, Schedule, ValveState } from './description.js';
import type { Layout } from './layout.js';
import { listNames } from './network.js';
import { refuse, type Quantities } from './quantities.js';
import { Signal } from './signal.js';
import type { Dimension } from './units.js';

/** How a station sets its outlet: to its inlet plus `lift`, times `ratio`, or to `outlet`. */
export interface Setting {
  readonly kind: 'lift' | 'ratio' | 'outlet';
  readonly signal: Signal;
}

interface Switching {
  readonly path: Path;
  /** In the order of their times. Before the first the link is open. */
  readonly switches: readonly { readonly time: number; readonly isOpen: boolean }[];
}

/** All that the operator prescribes, by the numbers of nodes and links. */
export interface Controls {
  readonly pressures: ReadonlyMap<number, Signal>;
  /** In kg/s into the network. */
  readonly supplies: ReadonlyMap<number, Signal>;
  readonly settings: ReadonlyMap<number, Setting>;
  readonly valves: ReadonlyMap<number, Switching>;
}

const STATIONS = [
  { section: 'compressors', type: 'compressor', modes: ['lift', 'ratio', 'outlet'] },
  { section: 'controlValves', type: 'controlValve', modes: ['drop', 'ratio', 'outlet'] },
] as const;

const atKey =
  (path: Path) =>
  (message: string, suggestion: string): never =>
    refuse(path, message, suggestion, true);

class ControlReader {
  constructor(
    private readonly description: NetworkDescription,
    private readonly layout: Layout,
    private readonly quantities: Quantities,
  ) {}

  private signal(given: Schedule, dimension: Dimension | undefined, path: Path, isPositive = false): Signal {
    const read = (value: string | number, at: Path): Scalar => {
      const formula = this.quantities.varying(value, dimension, at);
      if (isPositive && (formula.value ?? 1) <= 0)
        refuse(at, `${at.join('.')} must be positive, but is ${value}`, 'Pressures are absolute.');
      return formula;
    };
    if (typeof given !== 'object') return new Signal(path, [read(given, path)]);
    const entries = this.quantities.timed(given, path);
    return new Signal(
      path,
      entries.map((entry) => read(entry.value, entry.path)),
      entries.map(({ time }) => time),
    );
  }

  nodes(): Pick<Controls, 'pressures' | 'supplies'> {
    const [pressures, supplies] = [new Map<number, Signal>(), new Map<number, Signal>()];
    for (const section of ['pressures', 'inflows', 'outflows'] as const) {
      for (const [id, given] of Object.entries(this.description[section] ?? {})) {
        const path = [section, id];
        const node = this.layout.node(id, atKey(path));
        const earlier = pressures.get(node) ?? supplies.get(node);
        if (earlier)
          atKey(path)(
            `Contradictory controls: the node ${id} is under both "${earlier.path[0]}" and "${section}"`,
            'Keep one. A node with a given pressure takes whatever flow is needed.',
          );
        if (section === 'pressures') pressures.set(node, this.signal(given, 'pressure', path, true));
        else supplies.set(node, this.signal(given, 'flow', path).scaled(section === 'outflows' ? -1 : 1));
      }
    }
    const { nomination, nominationFactor } = this.description;
    if (nominationFactor !== undefined && !nomination)
      atKey(['nominationFactor'])('There is no nomination to scale', 'Name a GasLib .scn file under "nomination".');
    const factor = this.signal(nominationFactor ?? 1, undefined, ['nominationFactor']);
    for (const [id, { flow }] of Object.entries(nomination ?? {})) {
      const path = ['nomination'];
      const node = this.layout.node(id, (message, suggestion) =>
        refuse(path, `The nomination does not fit the network. ${message}`, suggestion),
      );
      if (!flow || pressures.has(node) || supplies.has(node)) continue;
      if (flow[0] !== flow[1])
        refuse(path, `The nomination gives ${id} a range, not one flow`, 'Give its flow or pressure in the problem.');
      supplies.set(node, factor.scaled(flow[0] * this.quantities.normDensity));
    }
    return { pressures, supplies };
  }

  settings(): Map<number, Setting> {
    const settings = new Map<number, Setting>();
    for (const { section, type, modes } of STATIONS) {
      for (const [id, given] of Object.entries(this.description[section] ?? {})) {
        const reject = atKey([section, id]);
        const link = this.layout.linkNumber(this.layout.connection(id, reject, [type]));
        const schedules: Partial<Record<string, Schedule>> = given;
        const chosen = modes.filter((mode) => schedules[mode] !== undefined);
        if (chosen.length !== 1)
          reject(
            chosen.length > 1 ? `Contradictory controls: ${id} has ${listNames(chosen)}` : `${id} has no setting`,
            `Give one of ${listNames(modes)}.`,
          );
        const [mode] = chosen;
        const dimension = mode === 'ratio' ? undefined : mode === 'outlet' ? 'pressure' : 'pressure difference';
        const isAbsolute = dimension !== 'pressure difference';
        const signal = this.signal(schedules[mode] as Schedule, dimension, [section, id, mode], isAbsolute);
        settings.set(link, mode === 'drop' ? { kind: 'lift', signal: signal.scaled(-1) } : { kind: mode, signal });
      }
    }
    return settings;
  }

  valves(): Map<number, Switching> {
    const isOpen = (state: ValveState, path: Path): boolean =>
      state === 'open' || (state !== 'closed' && refuse(path, `${path[1]} cannot be ${state}`, 'Give open or closed.'));
    return new Map(
      Object.entries(this.description.valves ?? {}).map(([id, given]) => {
        const path = ['valves', id];
        const connection = this.layout.connection(id, atKey(path), ['valve', 'controlValve', 'compressor']);
        const entries =
          typeof given === 'object' ? this.quantities.timed(given, path) : [{ time: -Infinity, value: given, path }];
        const switches = entries.map((entry) => ({ time: entry.time, isOpen: isOpen(entry.value, entry.path) }));
        return [this.layout.linkNumber(connection), { path, switches }];
      }),
    );
  }
}

export function readControls(description: NetworkDescription, layout: Layout, quantities: Quantities): Controls {
  const reader = new ControlReader(description, layout, quantities);
  return { ...reader.nodes(), settings: reader.settings(), valves: reader.valves() };
}

export const signalsOf = ({ pressures, supplies, settings }: Controls): Signal[] => [
  ...pressures.values(),
  ...supplies.values(),
  ...Array.from(settings.values(), ({ signal }) => signal),
];

export const isOpenAt = ({ switches }: Switching, time: number): boolean =>
  switches.findLast((entry) => entry.time <= time)?.isOpen ?? true;
