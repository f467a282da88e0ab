import type { Lookup, Scalar } from '@x/expr';
import { add, apply, constant, divide, multiply, ONE, subtract, variable } from '@x/expr/internal';
import type { Gas } from '../physics/gas.js';
import type { Layout } from './layout.js';
import type { Connection, Drives } from './network.js';
import { BAR } from './units.js';

/** A quantity that is linear in the state: in bar, or in m³/s at norm conditions. */
export type Probe =
  | { readonly kind: 'pressure' | 'inflow'; readonly node: number }
  | { readonly kind: 'flow' | 'endFlow'; readonly connection: Connection };

/** The functions by which goals read the state, and the probes that they have handed out. */
export class Probes {
  /** Accept any name, for use before there is a network. */
  static readonly placeholders: Readonly<Record<string, Lookup>> = Object.fromEntries(
    ['pressure', 'inflow', 'flow', 'endFlow', 'power', 'energyRate'].map((kind) => [
      kind,
      (id: string) => variable({ kind: 'parameter', name: `${kind}(${id})` }),
    ]),
  );

  readonly all = new Map<Scalar, Probe>();

  constructor(
    private readonly layout: Layout,
    private readonly gas: Gas,
    private readonly drives: Drives | undefined,
  ) {}

  private leaf(id: string, probe: Probe): Scalar {
    const leaf = variable({ kind: 'parameter', name: `${probe.kind}(${id})` });
    this.all.set(leaf, probe);
    return leaf;
  }

  private readonly atNode =
    (kind: 'pressure' | 'inflow'): Lookup =>
    (id, reject) =>
      this.leaf(id, { kind, node: this.layout.node(id, reject) });

  private readonly through =
    (kind: 'flow' | 'endFlow'): Lookup =>
    (id, reject) =>
      this.leaf(id, { kind, connection: this.layout.connection(id, reject) });

  /** Lang et al., formula (9), in kW. */
  private readonly power: Lookup = (id, reject) => {
    const { from, to } = this.layout.connection(id, reject, ['compressor']);
    const { exponent, normDensity, soundSpeed, compressibility, efficiency } = this.gas;
    const [inlet, outlet] = [from, to].map((node) => this.atNode('pressure')(node, reject));
    const share = (exponent - 1) / exponent;
    const factor = constant((normDensity * soundSpeed ** 2) / (1000 * share * efficiency));
    const realGas = add(ONE, multiply(constant(compressibility * BAR), inlet));
    const head = subtract(apply('pow', divide(outlet, inlet), constant(share)), ONE);
    return multiply(multiply(factor, this.through('flow')(id, reject)), multiply(realGas, head));
  };

  private readonly energyRate: Lookup = (id, reject) => {
    const power = this.power(id, reject);
    if (!this.drives || !Object.hasOwn(this.drives, id))
      return reject(`The drive of ${id} is not known`, 'Name a GasLib .cs file that describes it under "drives".');
    return this.drives[id].map(constant).reduceRight((rest, factor) => add(factor, multiply(power, rest)));
  };

  readonly lookups: Readonly<Record<string, Lookup>> = {
    pressure: this.atNode('pressure'),
    inflow: this.atNode('inflow'),
    flow: this.through('flow'),
    endFlow: this.through('endFlow'),
    power: this.power,
    energyRate: this.energyRate,
  };
}
