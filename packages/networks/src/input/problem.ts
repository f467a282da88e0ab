import { createScope, type Scope } from '@x/expr';
import type { StepLimit } from '@x/expr/internal';
import { checkFriction, type Gas } from '../physics/gas.js';
import { checkConsistency } from '../topology/consistency.js';
import { divideTime, type Block } from './blocks.js';
import { readControls, type Controls } from './controls.js';
import type { InlineNetwork, NetworkDescription } from './description.js';
import { readGas } from './gas.js';
import { readGoals, type Goals } from './goals.js';
import { readInline } from './inline.js';
import { checkKeys } from './keys.js';
import { Layout } from './layout.js';
import { M3, readMethod, type Method } from './method.js';
import type { Network, Nomination } from './network.js';
import { Probes } from './probes.js';
import { Quantities, refuse } from './quantities.js';
import { inputWarnings } from './warnings.js';

/** A description, read and checked. */
export interface NetworkProblem {
  readonly network: Network;
  readonly goalNames: readonly string[];
  /** In seconds. Both are equal if the problem is stationary. */
  readonly start: number;
  readonly end: number;
  /** The nodes whose pressure a goal reads. */
  readonly watched: readonly string[];
  /** Where the input may have been meant otherwise than it was read. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly parts: Parts;
}

export interface Parts {
  readonly layout: Layout;
  readonly gas: Gas;
  readonly controls: Controls;
  readonly goals: Goals;
  readonly blocks: readonly Block[];
  readonly stepLimits: readonly StepLimit[];
  readonly nomination: Nomination;
  readonly method: Method;
}

const isInline = (network: Network | InlineNetwork): network is InlineNetwork => !Array.isArray(network.connections);

function readHorizon({ time }: NetworkDescription, quantities: Quantities): number[] {
  if (!time) return [0, 0];
  const start = time.start === undefined ? 0 : quantities.fixed(time.start, 'time', ['time', 'start']);
  const end = quantities.fixed(time.end, 'time', ['time', 'end']);
  if (end <= start)
    refuse(['time', 'end'], 'The run must end after it starts', 'For a stationary problem, leave "time" out.');
  return [start, end];
}

/** Checks a description. Throws an `InputError` that names the element at fault. */
export function defineNetworkProblem(description: NetworkDescription): NetworkProblem {
  checkKeys(description);
  const { define, network: given } = description;
  const scopeWith = (lookups: Probes['lookups']): Scope =>
    createScope({ dimension: 0, timeDependent: description.time !== undefined, define, lookups });
  // Definitions may size the network as well as read its state, so a first pass only lets the latter through.
  const quantities = new Quantities(scopeWith(Probes.placeholders));
  const network = isInline(given) ? readInline(given, quantities) : given;
  const gas = readGas(description.gas ?? {}, network.gas ?? {}, quantities);
  quantities.normDensity = gas.normDensity;
  const layout = new Layout(network);
  checkFriction(layout, gas, isInline(given));
  const horizon = readHorizon(description, quantities);
  const controls = readControls(description, layout, quantities);
  const probes = new Probes(layout, gas, description.drives);
  const goals = readGoals(scopeWith(probes.lookups), description.goals, probes.all, horizon);
  const { nomination = {} } = description;
  const method = readMethod(description.method ?? {}, quantities);
  const parts = {
    layout,
    gas,
    controls,
    goals,
    nomination,
    method,
    ...divideTime(layout, controls, goals, horizon),
  };
  if (method.truth === M3) for (const { topology } of parts.blocks) topology.requireSupply();
  checkConsistency(parts);
  const pressures = goals.reductions
    .filter(({ kind }) => kind !== 'integral')
    .flatMap((reduction) => reduction.probes.map((k) => goals.probes[k]));
  return {
    network,
    goalNames: goals.names,
    start: horizon[0],
    end: horizon[1],
    watched: [...new Set(pressures.flatMap((probe) => (probe.kind === 'pressure' ? layout.nameOf(probe.node) : [])))],
    warnings: inputWarnings(parts),
    parts,
  };
}
