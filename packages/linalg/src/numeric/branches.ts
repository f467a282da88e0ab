import { planBranches, type BranchPlan } from '../analysis/branch-plan.js';
import { threadCount } from '../threads/crew.js';
import { Workspace } from '../wasm/workspace.js';
import { BranchSlot, slotBytesFor, type Pages, type Task } from './branch-slot.js';
import { NOISE } from './dense-front.js';
import type { FrontAssembler } from './front-assembler.js';

/** With fewer branches, waking the other threads costs more than they save. */
const FEWEST_SHARED = 60;

/** Apart from that of the large fronts, which may need all of theirs. */
let kept: Workspace | undefined;

/**
 * Eliminates the small fronts ahead of the large ones, a round of branches at a time. While the other threads work on
 * one round, this one moves the last round's factors out and loads the next.
 */
export class Branches {
  private readonly pages: Pages = { lower: [], upper: [] };
  private readonly plan: BranchPlan | undefined;
  private readonly perRound: number = 1;
  private readonly slotBytes: number = 0;
  /** For two rounds. */
  private readonly slots: BranchSlot[] = [];
  private rounds = 0;

  constructor(
    private readonly task: Task,
    private readonly assembler: FrontAssembler,
  ) {
    const plan = (this.plan = planBranches(task.tree));
    if (!plan) return;
    if (plan.starts.length > FEWEST_SHARED) this.perRound = 2 * threadCount() - 1;
    const workspace = (kept ??= new Workspace());
    const place = new Int32Array(task.matrix.size);
    this.slotBytes = slotBytesFor(plan);
    workspace.extend(2 * this.perRound * this.slotBytes);
    for (let k = 0; k < 2 * this.perRound; k++)
      this.slots.push(new BranchSlot(workspace, k * this.slotBytes, task, plan, place));
    this.load(0);
  }

  /** To be called for each front in turn. False if it is left to the caller: it is large, or its branch was given up. */
  eliminate(front: number): boolean {
    const { plan } = this;
    if (!plan || plan.branchOf[front] < 0) return false;
    const branch = plan.branchOf[front];
    if (branch === this.rounds * this.perRound) this.runRound(this.rounds++);
    const slot = this.slotOf(branch);
    if (!slot.isDone) return false;
    const parent = this.task.tree.parent[front];
    if (parent < 0 || plan.branchOf[parent] < 0) this.assembler.adopt(front, slot.nextRemainder());
    return true;
  }

  /** Their columns of the factors, which come before all others. */
  finish(): Pages {
    this.unload(this.rounds - 1);
    return this.pages;
  }

  private runRound(round: number): void {
    const { lu } = this.task;
    const { slotBytes } = this;
    const errand = (): void => {
      this.unload(round - 1);
      this.load(round + 1);
    };
    const parameters = [(round & 1) * this.perRound * slotBytes, slotBytes, Number(!lu), lu?.threshold ?? 0, NOISE];
    kept?.code.runPartsBeside(errand, 'eliminateBranch', this.branchesOf(round).length, ...parameters);
  }

  private load(round: number): void {
    for (const branch of this.branchesOf(round)) this.slotOf(branch).load(branch);
  }

  private unload(round: number): void {
    for (const branch of this.branchesOf(round)) this.slotOf(branch).unload(this.pages);
  }

  private branchesOf(round: number): number[] {
    const count = this.plan ? this.plan.starts.length - 1 : 0;
    const numbers = Array.from({ length: this.perRound }, (_, k) => round * this.perRound + k);
    return numbers.filter((branch) => branch >= 0 && branch < count);
  }

  private slotOf(branch: number): BranchSlot {
    return this.slots[branch % this.slots.length];
  }
}
