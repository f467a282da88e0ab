import type { Summary } from '@x/study';
import type { Snapshot } from '@x/study/report';

/** By name. */
export type Files = ReadonlyMap<string, Uint8Array>;

export interface Input {
  readonly text: string;
  readonly files: Files;
}

export type Job =
  ({ readonly action: 'check' | 'solve' } & Input) | { readonly action: 'report'; readonly snapshot: Snapshot };

export interface Fault {
  readonly message: string;
  readonly suggestion: string;
  /** In the text of the problem, from 1. The length is 0 if it is not known. */
  readonly position?: { readonly line: number; readonly column: number; readonly length: number };
}

export interface CycleReply {
  readonly type: 'cycle';
  readonly snapshot: Snapshot;
  /** Both are SVG. */
  readonly mesh: string | undefined;
  readonly convergence: string | undefined;
}

/** Every reply but a cycle ends its job. */
export type Reply =
  | CycleReply
  | { readonly type: 'solved' }
  | { readonly type: 'checked'; readonly summary: Summary }
  | { readonly type: 'report'; readonly html: string }
  | { readonly type: 'fault'; readonly fault: Fault };
