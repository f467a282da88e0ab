import type { FrontTree } from './front-tree.js';

/** The lower part of a tree, cut into branches: sets of whole subtrees that need nothing of each other. */
export interface BranchPlan {
  /** What one triangle of a branch's factors may take if no pivot is delayed, and also each of its fronts. */
  readonly bytes: number;
  /** For each front its branch, or −1. Branches ascend with the fronts. */
  readonly branchOf: Int32Array;
  /** The first front of each branch, and then the number of fronts. */
  readonly starts: readonly number[];
  /** How many fronts of the branch are children of each front. */
  readonly children: Int32Array;
}

/** Large branches leave less to the one thread above them, but their slots are fresh memory too. */
const BRANCH_BYTES = { least: 2 ** 17, most: 2 ** 20, share: 1 / 64 };
/** Fewer do not repay a second work space. */
const FEWEST_BRANCHES = 16;

const plans = new WeakMap<FrontTree, BranchPlan | undefined>();

/** It depends on the tree alone, so that the number of threads changes no bit. */
export function planBranches(tree: FrontTree): BranchPlan | undefined {
  if (!plans.has(tree)) plans.set(tree, cutIntoBranches(tree));
  return plans.get(tree);
}

function cutIntoBranches({ pivotStart, boundaryStart, parent }: FrontTree): BranchPlan | undefined {
  const pivotsOf = (front: number): number => pivotStart[front + 1] - pivotStart[front];
  const boundaryOf = (front: number): number => boundaryStart[front + 1] - boundaryStart[front];
  // Labels, header and trailer together take no more than two columns.
  const recordBytes = (front: number): number => 8 * (pivotsOf(front) + boundaryOf(front) + 2) * (pivotsOf(front) + 2);
  let total = 0;
  for (let front = 0; front < parent.length; front++) total += recordBytes(front);
  if (total < FEWEST_BRANCHES * BRANCH_BYTES.least) return undefined;
  const wanted = 2 ** Math.floor(Math.log2(BRANCH_BYTES.share * total));
  const bytes = Math.min(BRANCH_BYTES.most, Math.max(BRANCH_BYTES.least, wanted));

  const subtreeBytes = new Float64Array(parent.length);
  for (let front = 0; front < parent.length; front++) {
    subtreeBytes[front] += 8 * (pivotsOf(front) + boundaryOf(front)) ** 2 > bytes ? Infinity : recordBytes(front);
    if (parent[front] >= 0) subtreeBytes[parent[front]] += subtreeBytes[front];
  }

  const branchOf = new Int32Array(parent.length).fill(-1);
  const children = new Int32Array(parent.length);
  const starts: number[] = [];
  for (let front = 0, first = 0, filled = Infinity; front < parent.length; front++) {
    const above = parent[front];
    if (above >= 0 && subtreeBytes[above] <= bytes) {
      children[above]++;
      continue;
    }
    if (subtreeBytes[front] <= bytes) {
      // The block of a root waits in the slot, which has more room for blocks than for factors.
      const weight = Math.max(subtreeBytes[front], 4 * boundaryOf(front) ** 2);
      if (filled + weight > bytes) {
        starts.push(first);
        filled = 0;
      }
      filled += weight;
      branchOf.fill(starts.length - 1, first, front + 1);
    }
    first = front + 1;
  }
  return { bytes, branchOf, starts: [...starts, parent.length], children };
}
