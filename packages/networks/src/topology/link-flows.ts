import { factorise, fromTriplets, type Factorisation } from '@x/linalg';
import type { Layout, Link } from '../input/layout.js';
import type { Probe } from '../input/probes.js';
import type { Partition } from './partition.js';

/** A mass flow as a weighted sum of those at the ends of branches (2b and 2b + 1 for branch b), and of supplies. */
interface FlowForm {
  readonly ends: readonly (readonly [end: number, weight: number])[];
  readonly supplies: readonly (readonly [node: number, weight: number])[];
}

const NEGLIGIBLE = 1e-11;

/**
 * The flows through open links, from the balances of their nodes. Round a loop of links any flow would do; this takes the
 * least in the sense of squares, which is that of equal linear resistances.
 */
export class LinkFlows {
  private laplacian: Factorisation | undefined;
  private readonly isGround: readonly boolean[];
  private readonly forms = new Map<Probe, { form: FlowForm; isShared: boolean }>();

  constructor(
    private readonly layout: Layout,
    private readonly open: readonly Link[],
    clusters: Partition,
    /** The nodes of given pressure. */
    private readonly sources: ReadonlySet<number>,
  ) {
    const grounded = new Set(Array.from(sources, (node) => clusters.rootOf(node)));
    this.isGround = layout.network.nodes.map(
      (_, node) => sources.has(node) || (clusters.rootOf(node) === node && !grounded.has(node)),
    );
  }

  /** By node, the share of its surplus that takes the links, each counted with a sign. */
  private sharesThrough(links: readonly (readonly [Link, number])[]): Float64Array {
    const { isGround } = this;
    const loads = new Float64Array(isGround.length);
    for (const [{ from, to }, sign] of links) {
      if (!isGround[from]) loads[from] += sign;
      if (!isGround[to]) loads[to] -= sign;
    }
    if (loads.every((load) => load === 0)) return loads;
    if (!this.laplacian) {
      const entries = this.open
        .flatMap(({ from, to }) => [
          [from, from, 1],
          [to, to, 1],
          [from, to, -1],
          [to, from, -1],
        ])
        .filter(([row, column]) => !isGround[row] && !isGround[column])
        .concat(isGround.flatMap((ground, node) => (ground ? [[node, node, 1]] : [])));
      const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
      this.laplacian = factorise(fromTriplets(isGround.length, rows, columns, values), { symmetric: true });
    }
    return this.laplacian
      .solve(loads)
      .map((share) => (Math.abs(share - Math.round(share)) < NEGLIGIBLE ? Math.round(share) : share));
  }

  private derive(probe: Probe): { form: FlowForm; isShared: boolean } {
    const { layout, open } = this;
    let shares: Float64Array;
    if ('node' in probe) {
      const { node } = probe;
      if (!this.sources.has(node)) return { form: { ends: [], supplies: [[node, 1]] }, isShared: false };
      shares = this.sharesThrough(open.map((link) => [link, Number(link.from === node) - Number(link.to === node)]));
      shares[node] -= 1;
    } else {
      const branch = layout.branches.findIndex(({ connection }) => connection === probe.connection);
      if (branch >= 0)
        return { form: { ends: [[2 * branch + Number(probe.kind === 'endFlow'), 1]], supplies: [] }, isShared: false };
      shares = this.sharesThrough(open.map((link) => [link, Number(link.connection === probe.connection)]));
    }
    const ends = layout.branches.flatMap(({ from, to }, b) => [
      [2 * b, -shares[from]] as const,
      [2 * b + 1, shares[to]] as const,
    ]);
    const supplies = [...shares.entries()];
    return {
      form: {
        ends: ends.filter(([, weight]) => weight !== 0),
        supplies: supplies.filter(([, weight]) => weight !== 0),
      },
      isShared: shares.some((share) => !Number.isInteger(share)),
    };
  }

  private find(probe: Probe): { form: FlowForm; isShared: boolean } {
    const found = this.forms.get(probe) ?? this.derive(probe);
    this.forms.set(probe, found);
    return found;
  }

  /** Of a probe of a flow. */
  formOf(probe: Probe): FlowForm {
    return this.find(probe).form;
  }

  /** Whether the flow depends on the split round a loop. */
  isShared(probe: Probe): boolean {
    return this.find(probe).isShared;
  }
}
