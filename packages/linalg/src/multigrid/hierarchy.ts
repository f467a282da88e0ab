import { analyse, type Analysis } from '../analysis/analyse.js';
import { factorise, type Factorisation } from '../factorise.js';
import { checkLength, type SparseMatrix } from '../matrix.js';
import { SingularMatrixError } from '../singular-matrix-error.js';
import type { Arena } from './arena.js';
import { Breakdown } from './breakdown.js';
import { galerkinProduct } from './galerkin.js';
import { numberInParts, packHalf, type HalfMatrix } from './half-matrix.js';
import { Level, type Vectors } from './level.js';
import { smoothedAggregation } from './smoothed-aggregation.js';
import type { NearKernel } from './tentative.js';
import { Transfer, type Prolongation } from './transfer.js';

/** What is known of coarser levels. Aggregation goes on from the last of them. */
export interface Coarsening {
  /** From fine to coarse. The first has empty rows at the held unknowns, and none mixes kinds. */
  readonly prolongations: readonly Prolongation[];
  /** On the last level. By default the constants of each kind. */
  readonly nearKernel?: NearKernel;
}

/** What `multigrid` is told of its matrix. */
export interface MultigridOptions {
  /** Only one triangle is read of a matrix that is declared symmetric. */
  readonly symmetric: boolean;
  /** 1 for each unknown whose row and column are left out. It comes back as zero. */
  readonly held?: Uint8Array;
  /** For each unknown a small number, such as that of its field. Kinds are coarsened and measured apart. */
  readonly kinds?: Uint16Array;
  /** Called whenever the levels are built, so that its result need not be kept. */
  readonly coarsening?: () => Coarsening;
}

const ALWAYS_FACTORISED = 200;
/** A level is factorised if its entries, those of its factors and the operations stay within these, per entry of the finest. */
const FACTORISED = { entries: 1 / 80, factorEntries: 0.25, operations: 60 };
/** A level that has at most this share of the last one's entries is visited twice as often. */
const SHARE_FOR_TWO_VISITS = 0.4;
/** Before and after each correction. Aggregation leaves the smoother more to do, on levels that cost less. */
const SWEEPS = { given: 1, aggregated: 2 };
/** Aggregation that keeps more of the unknowns has come to a halt. */
const MOST_KEPT = 0.9;

interface Stage {
  readonly level: Level;
  readonly transfer: Transfer;
  readonly sweeps: number;
  /** For each visit of the finer level. */
  readonly visits: number;
}

function analysisIfCheap(matrix: SparseMatrix, finestEntries: number, visits: number): Analysis | undefined {
  if (matrix.size <= ALWAYS_FACTORISED) return analyse(matrix);
  if (matrix.columns.length > FACTORISED.entries * finestEntries) return undefined;
  const analysis = analyse(matrix);
  const isCheap =
    visits * analysis.factorEntries <= FACTORISED.factorEntries * finestEntries &&
    analysis.operations <= FACTORISED.operations * finestEntries;
  return isCheap ? analysis : undefined;
}

function coarseKinds({ coarseSize, rowStart, columns }: Prolongation, kinds: Uint16Array): Uint16Array {
  const coarse = new Uint16Array(coarseSize);
  for (let row = 0; row < kinds.length; row++)
    for (let k = rowStart[row]; kinds[row] > 0 && k < rowStart[row + 1]; k++) coarse[columns[k]] = kinds[row];
  return coarse;
}

/** The levels of one matrix in an arena, and the cycle over them. */
export class Hierarchy {
  readonly finest: Level;
  /** The unknown at each place of the finest level's vectors. */
  readonly unknowns: Int32Array;
  private readonly stages: readonly Stage[];
  private readonly coarsest: Vectors;
  private readonly factors: Factorisation | undefined;

  constructor(arena: Arena, finest: SparseMatrix, options: MultigridOptions) {
    const { symmetric } = options;
    const coarsening = options.coarsening?.() ?? { prolongations: [] };
    const packed: (Omit<Stage, 'level'> & { half: HalfMatrix })[] = [];
    let { held, kinds = new Uint16Array(finest.size) } = options;
    let { nearKernel } = coarsening;
    let matrix = finest;
    let analysis: Analysis | undefined;
    let numbering = numberInParts(matrix, held);
    this.unknowns = numbering.unknowns;
    for (let visits = 1, allVisits = 1; ; held = undefined) {
      const half = packHalf(arena, matrix, kinds, numbering, symmetric);
      let prolongation = coarsening.prolongations.at(packed.length);
      const isAggregated = !prolongation;
      if (!prolongation) ({ prolongation, nearKernel } = smoothedAggregation(matrix, kinds, held, nearKernel));
      checkLength('The rowStart of a prolongation', prolongation.rowStart, matrix.size + 1);
      if (isAggregated && prolongation.coarseSize > Math.max(ALWAYS_FACTORISED, MOST_KEPT * matrix.size))
        throw new Breakdown();
      const transfer = new Transfer(arena, prolongation, numbering.unknowns);
      packed.push({ half, transfer, visits, sweeps: isAggregated ? SWEEPS.aggregated : SWEEPS.given });
      const entries = matrix.columns.length;
      matrix = galerkinProduct(arena, half, transfer);
      analysis = analysisIfCheap(matrix, finest.columns.length, allVisits);
      if (analysis) break;
      numbering = numberInParts(matrix);
      transfer.renumber(numbering.places);
      kinds = coarseKinds(prolongation, kinds);
      visits = isAggregated && matrix.columns.length <= SHARE_FOR_TWO_VISITS * entries ? 2 : 1;
      allVisits *= visits;
    }
    // The vectors come last, into memory that the products have already touched.
    this.stages = packed.map(({ half, ...stage }) => ({ ...stage, level: new Level(arena, half) }));
    this.finest = this.stages[0].level;
    this.coarsest = { load: arena.zeros(matrix.size), solution: arena.zeros(matrix.size) };
    try {
      if (matrix.size > 0) this.factors = factorise(matrix, { analysis, symmetric });
    } catch (error) {
      throw error instanceof SingularMatrixError || error instanceof RangeError ? new Breakdown() : error;
    }
  }

  /** Chooses between the matrix and its transpose, and clears what a failed solve may have left. */
  prepare(transposed: boolean): void {
    for (const { level } of this.stages) {
      level.transposed = transposed;
      level.solution.fill(0);
      level.sums.fill(0);
    }
  }

  /** From the `load` of a level to its `solution`. For a symmetric matrix the map is symmetric. */
  cycle(depth = 0): void {
    if (depth === this.stages.length) return this.solveCoarsest();
    const { level, transfer, sweeps, visits } = this.stages[depth];
    const coarse = this.stages.at(depth + 1)?.level ?? this.coarsest;
    for (let visit = 1; visit <= visits; visit++) {
      level.smoothBefore(sweeps, visit === 1);
      level.restrict(transfer, coarse);
      this.cycle(depth + 1);
      level.prolong(transfer, coarse);
      level.smoothAfter(sweeps, visit < visits);
    }
  }

  private solveCoarsest(): void {
    const { factors, coarsest, finest } = this;
    if (!factors) return;
    try {
      coarsest.solution.set(finest.transposed ? factors.solveTransposed(coarsest.load) : factors.solve(coarsest.load));
    } catch (error) {
      // The sweeps have overflowed.
      throw error instanceof RangeError ? new Breakdown() : error;
    }
  }
}
