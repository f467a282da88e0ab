import { SharedCode } from '../threads/shared-code.js';
import { kernelsBase64 } from './kernels.generated.js';

/** The exports of assembly/multigrid/index.ts. */
export type Kernels = Record<
  | 'project'
  | 'transpose'
  | 'touch'
  | 'sweepForward'
  | 'sweepBackward'
  | 'multiply'
  | 'restrict'
  | 'prolong'
  | 'advance'
  | 'turn'
  | 'measure',
  (...parameters: number[]) => void
>;

/** More would lengthen the seams between the parts, which one thread sweeps alone. */
const MOST_PARTS = 4;
const LEAST_ROWS_TO_SHARE = 20_000;

/** Into how many parts the work on a level is cut. It must not depend on the threads. */
export const partsFor = (rows: number): number => (rows < LEAST_ROWS_TO_SHARE ? 1 : MOST_PARTS);

let compiled: WebAssembly.Module | undefined;

export const kernelModule = (): WebAssembly.Module => (compiled ??= SharedCode.compile(kernelsBase64));
