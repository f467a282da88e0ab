import { checked, checkedJacobian, checkedList, checkedNames } from '../checks.js';
import { dot, norm, singularsOf, transposed, type Vectors } from '../dense.js';

/** The options of `identifiabilityOf`. */
export interface IdentifiabilityOptions {
  names?: readonly string[];
  /** Of the singular values, relative to the largest, after each column is scaled to length 1. By default 1e-8. */
  rankTolerance?: number;
  /** Typical sizes of the parameters. With them, a column that holds only round-off is known to be zero. */
  scales?: readonly number[];
}

/** The result of `identifiabilityOf`. */
export interface Identifiability {
  rank: number;
  /** The names of parameters that cannot be told apart. One that stands alone has no effect. */
  groups: string[][];
  /** Present if there are groups. */
  reason?: string;
}

/** The groups are the blocks of the projector on the null space, which unlike its basis is unique. */
export function dependenciesOf(columns: Vectors, tolerance: number): { rank: number; groups: number[][] } {
  const all = singularsOf(columns, columns.map(norm));
  const lost = all.filter(({ value }) => value <= tolerance * all[0].value).map(({ right }) => right);
  if (lost.length === 0) return { rank: all.length, groups: [] };
  const shares = transposed(lost);
  const least = Math.min(Math.sqrt(tolerance), 0.03);
  const linked = (j: number, k: number): boolean =>
    Math.abs(dot(shares[j], shares[k])) > least * norm(shares[j]) * norm(shares[k]);
  let groups: number[][] = [];
  for (const j of shares.keys()) {
    if (norm(shares[j]) <= least) continue;
    const joined = groups.filter((group) => group.some((k) => linked(j, k)));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), j].sort((a, b) => a - b)];
  }
  return { rank: all.length - lost.length, groups: groups.sort(([a], [b]) => a - b) };
}

export function describeGroups(groups: readonly string[][], measurements: number, parameters: number): string {
  const sentences = groups.map((group) =>
    group.length === 1
      ? `The data do not determine ${group[0]}.`
      : `The data cannot tell ${group.slice(0, -1).join(', ')} and ${group.at(-1)} apart.`,
  );
  if (measurements < parameters)
    sentences.unshift(`There are fewer measurements (${measurements}) than parameters (${parameters}).`);
  return [...sentences, 'Add other measurements, fix a parameter, or regularise.'].join(' ');
}

/** Which parameters a Jacobian, with a row per measurement, leaves open to first order. */
export function identifiabilityOf(
  jacobian: readonly (readonly number[])[],
  options: IdentifiabilityOptions = {},
): Identifiability {
  let columns = transposed(checkedJacobian(jacobian));
  const names = checkedNames(options.names, columns.length);
  const tolerance = checked('rankTolerance', options.rankTolerance ?? 1e-8, 'a number between 0 and 1');
  if (options.scales) {
    const effects = checkedList('scales', options.scales, columns.length, 'a positive number').map(
      (scale, j) => scale * norm(columns[j]),
    );
    columns = columns.map((column, j) =>
      effects[j] > tolerance * Math.max(...effects) ? column : column.map(() => 0),
    );
  }
  const { rank, groups: indices } = dependenciesOf(columns, tolerance);
  const groups = indices.map((group) => group.map((j) => names[j]));
  return groups.length > 0
    ? { rank, groups, reason: describeGroups(groups, jacobian.length, names.length) }
    : { rank, groups };
}
