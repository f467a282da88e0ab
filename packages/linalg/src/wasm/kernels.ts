import { SharedCode } from '../threads/shared-code.js';
import { kernelsBase64 } from './kernels.generated.js';

type PageSolve = (page: number, end: number, vectors: number, stride: number, count: number, local: number) => void;
type Clear = (front: number, stride: number, size: number) => void;
type ExtendAdd = (
  front: number,
  stride: number,
  block: number,
  size: number,
  places: number,
  from: number,
  to: number,
) => void;
type Stack = (target: number, block: number, stride: number, size: number) => number;

/** The exports of assembly/index.ts. Addresses above 2 GiB come back negative. */
export interface Kernels {
  readonly clearLower: Clear;
  readonly clearSquare: Clear;
  readonly addLower: ExtendAdd;
  readonly addSquare: ExtendAdd;
  readonly stackLower: Stack;
  readonly stackSquare: Stack;
  readonly solveForward: PageSolve;
  readonly solveBackward: PageSolve;
  readonly bandPanel: unknown;
  readonly bandUpdate: unknown;
  readonly updateColumns: unknown;
  readonly eliminateBranch: unknown;
  eliminateBlock(block: number, stride: number, rows: number, depth: number, scratch: number): number;
  eliminateLu(
    front: number,
    stride: number,
    size: number,
    fullySummed: number,
    threshold: number,
    rows: number,
    columns: number,
    scratch: number,
    from: number,
    to: number,
    last: number,
  ): number;
  writeRecord(
    record: number,
    corner: number,
    rowStep: number,
    columnStep: number,
    rows: number,
    columns: number,
    labels: number,
    unitDiagonal: boolean,
  ): number;
  scratchBytes(size: number): number;
  orderingBytes(nodes: number, edges: number, weight: number): number;
  startOrdering(space: number, nodes: number, edges: number, weight: number, fronts: number): void;
  loadNodes(from: number, to: number, start: number, neighbours: number, weight: number, stage: number): void;
  admitStage(from: number, to: number, stage: number): void;
  eliminateQueued(steps: number, stage: number): number;
  storeNodes(from: number, to: number, parent: number, pivots: number, boundary: number): void;
  frontCount(): number;
}

let compiled: WebAssembly.Module | undefined;

export const instantiateKernels = (memory: WebAssembly.Memory): SharedCode<Kernels> =>
  new SharedCode<Kernels>((compiled ??= SharedCode.compile(kernelsBase64)), memory);
