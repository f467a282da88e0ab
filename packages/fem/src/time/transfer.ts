import type { Overlay } from '@x/mesh/internal';
import { condense, gather, unknownAt } from '../space/cell-values.js';
import type { Space } from '../space/space.js';
import { CellMasses } from './cell-masses.js';
import { placement } from './placement.js';
import type { Semidiscretisation } from './semidiscretisation.js';

/** Two cells of which one holds the other. If they differ, `tables` has the larger one's basis at the nodes of the smaller. */
interface Pair {
  readonly cells: readonly [number, number];
  /** 0 or 1. */
  readonly finer: number;
  readonly tables: readonly Float64Array[] | undefined;
}

/** The L2 projection from one mesh onto another, with its integrals taken on their common refinement. */
export class Transfer {
  private readonly spaces: readonly Space[];
  private readonly masses: readonly CellMasses[];
  private readonly pairs: readonly Pair[];

  /** The first cells of `overlay` are those of `from`. */
  constructor(
    from: Semidiscretisation,
    private readonly to: Semidiscretisation,
    { first, second }: Overlay,
  ) {
    const spaces = (this.spaces = [from, to].map(({ discretisation }) => discretisation.space));
    const degree = Math.max(...to.discretisation.context.degrees.values());
    this.masses = spaces.map(({ mesh }) => new CellMasses(mesh, degree));
    const isShared = (cells: Int32Array, k: number): boolean => cells[k] === cells[k - 1] || cells[k] === cells[k + 1];
    this.pairs = Array.from(first, (cell, k): Pair => {
      const cells = [cell, second[k]] as const;
      const finer = Number(isShared(first, k));
      if (!finer && !isShared(second, k)) return { cells, finer, tables: undefined };
      const nodesOf = placement(spaces[finer].mesh, cells[finer], spaces[1 - finer].mesh, cells[1 - finer]);
      const elements = new Set(spaces[0].components.map(({ element }) => element));
      const tables = new Map(Array.from(elements, (element) => [element, element.tabulate(nodesOf(element))]));
      return { cells, finer, tables: spaces[0].components.map(({ element }) => tables.get(element) as Float64Array) };
    });
  }

  apply(state: Float64Array): Float64Array {
    const guess = new Float64Array(this.to.size);
    const result = this.to.projection.solve(this.moments(state, 0, guess), guess);
    result.set(state.subarray(this.spaces[0].size), this.spaces[1].size);
    return result;
  }

  /** Turns the derivative of a number by the new state into that by the old one. */
  applyTransposed(gradient: Float64Array): Float64Array {
    return this.moments(this.to.projection.solve(gradient), 1);
  }

  /** The integrals of a function on one side against the basis of the other. `guess` gets its values where it is not finer. */
  private moments(values: Float64Array, side: number, guess?: Float64Array): Float64Array {
    const [source, target] = [this.spaces[side], this.spaces[1 - side]];
    const { dofsPerCell, cellDofs } = target;
    const result = new Float64Array(target.size + values.length - source.size);
    const [nodal, onFiner, weighted, local] = [0, 1, 2, 3].map(() => new Float64Array(dofsPerCell));
    for (const { cells, finer, tables } of this.pairs) {
      const cell = cells[1 - side];
      const refines = tables && finer !== side;
      const coarsens = tables && finer === side;
      local.fill(0);
      for (let c = 0; c < source.components.length; c++) {
        const component = target.components[c];
        const { element, offset } = component;
        const { size } = element;
        gather(source, values, source.components[c], cells[side], refines ? nodal : onFiner);
        for (let i = 0; refines && i < size; i++) {
          let sum = 0;
          for (let j = 0; j < size; j++) sum += tables[c][i * size + j] * nodal[j];
          onFiner[i] = sum;
        }
        this.masses[finer].apply(element, cells[finer], onFiner, weighted);
        for (let i = 0; i < size; i++) {
          if (coarsens) for (let j = 0; j < size; j++) local[offset + j] += tables[c][i * size + j] * weighted[i];
          else local[offset + i] = weighted[i];
          const unknown = guess && !coarsens ? unknownAt(target, component, cell, i) : -1;
          if (guess && unknown >= 0) guess[unknown] = onFiner[i];
        }
      }
      condense(target, cell, local);
      for (let i = 0; i < dofsPerCell; i++) result[cellDofs[cell * dofsPerCell + i]] += local[i];
    }
    return result;
  }
}
