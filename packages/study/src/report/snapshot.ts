import { SolveError } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { Density } from '@x/sparse-grid';
import type { Fields } from '../fields.js';
import type { NetworkState } from '../network/state.js';
import type { Progress } from '../options.js';
import type { Result } from '../result.js';

/** What a report is made of. It survives `structuredClone`, so it outlives a thread that is ended. */
export interface Snapshot {
  readonly result: Result;
  readonly fields?: Fields;
  readonly frames?: readonly (Fields & { readonly time: number })[];
  /** The one that all samples share. */
  readonly mesh?: Mesh;
  readonly network?: NetworkState;
  /** By goal. */
  readonly densities?: Readonly<Record<string, Density>>;
}

/** Further goals have their numbers in a report, but no figures. */
export const MOST_GOALS = 12;
/** Only an interrupt would show an early cycle. */
const DRAWS = { early: 2 ** 11, last: 2 ** 16 };

function densitiesOf({ result, done, surrogate: read }: Progress): Snapshot['densities'] {
  const surrogate = read?.();
  if (!surrogate) return undefined;
  const densities = Object.entries(result.goals)
    .slice(0, MOST_GOALS)
    .flatMap(([name, { density }], g): [string, Density][] => {
      try {
        return [[name, density ?? surrogate.select([g]).density(0, { draws: done ? DRAWS.last : DRAWS.early })]];
      } catch (error) {
        // A goal that never changes has no density.
        if (error instanceof RangeError) return [];
        throw error;
      }
    });
  return Object.fromEntries(densities);
}

/** With random parameters they take a further solve, whose failure must not cost the result. */
function functionsOf(progress: Progress): Pick<Snapshot, 'fields' | 'frames'> {
  try {
    return { fields: progress.fields?.(), frames: progress.frames?.() };
  } catch (error) {
    if (error instanceof SolveError) return {};
    throw error;
  }
}

export const snapshotOf = (progress: Progress): Snapshot => ({
  result: progress.result,
  ...functionsOf(progress),
  mesh: progress.mesh?.(),
  network: progress.network?.(),
  densities: densitiesOf(progress),
});
