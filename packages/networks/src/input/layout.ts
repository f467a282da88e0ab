import { suggestName } from '@x/expr/internal';
import { describeConnection, TYPE_NAMES, type Connection, type Network } from './network.js';

type Reject = (message: string, suggestion: string) => never;

/** A pipe or a resistor: a connection whose flow follows from the pressures at its ends. */
export interface Branch {
  readonly connection: Connection & { readonly type: 'pipe' | 'resistor' };
  readonly from: number;
  readonly to: number;
  /** 1 for a resistor without a diameter. */
  readonly area: number;
  /** 0 for a resistor. */
  readonly length: number;
  readonly rise: number;
}

/** Any other connection. While it is open it ties the pressures at its ends and passes any flow. */
export interface Link {
  readonly connection: Connection;
  readonly from: number;
  readonly to: number;
}

/** A network with its elements numbered. */
export class Layout {
  readonly branches: readonly Branch[];
  readonly links: readonly Link[];
  private readonly nodeNumbers: ReadonlyMap<string, number>;
  private readonly connections: ReadonlyMap<string, Connection>;

  constructor(readonly network: Network) {
    const { nodes, connections } = network;
    this.nodeNumbers = new Map(nodes.map(({ id }, k) => [id, k]));
    this.connections = new Map(connections.map((connection) => [connection.id, connection]));
    const [branches, links]: [Branch[], Link[]] = [[], []];
    for (const connection of connections) {
      const [from, to] = [connection.from, connection.to].map((id) => this.nodeNumbers.get(id) ?? -1);
      if (from < 0 || to < 0) throw new RangeError(`An end of ${describeConnection(connection)} is no node`);
      if (connection.type === 'pipe' || connection.type === 'resistor') {
        const area = 'diameter' in connection ? (Math.PI * connection.diameter ** 2) / 4 : 1;
        const length = connection.type === 'pipe' ? connection.length : 0;
        branches.push({ connection, from, to, area, length, rise: nodes[to].height - nodes[from].height });
      } else links.push({ connection, from, to });
    }
    [this.branches, this.links] = [branches, links];
  }

  get nodeCount(): number {
    return this.network.nodes.length;
  }

  nameOf(node: number): string {
    return this.network.nodes[node].id;
  }

  node(id: string, reject: Reject): number {
    const other = this.connections.get(id);
    return (
      this.nodeNumbers.get(id) ??
      (other
        ? reject(`${id} is a ${TYPE_NAMES[other.type]}, not a node`, `Its ends are ${other.from} and ${other.to}.`)
        : reject(`There is no node "${id}"`, suggestName(id, this.nodeNumbers.keys())))
    );
  }

  /** Of one of the types, of which the first is the usual one. */
  connection(id: string, reject: Reject, types?: readonly Connection['type'][]): Connection {
    const fits = ({ type }: Connection): boolean => types?.includes(type) ?? true;
    const found = this.connections.get(id);
    if (found && fits(found)) return found;
    const wanted = types ? TYPE_NAMES[types[0]] : 'connection';
    const actual = found ? TYPE_NAMES[found.type] : this.nodeNumbers.has(id) && 'node';
    const known = this.network.connections.filter(fits).map((connection) => connection.id);
    return reject(
      actual ? `${id} is a ${actual}, not a ${wanted}` : `There is no ${wanted} "${id}"`,
      suggestName(id, known),
    );
  }

  linkNumber(connection: Connection): number {
    return this.links.findIndex((link) => link.connection === connection);
  }
}
