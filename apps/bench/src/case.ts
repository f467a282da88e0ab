/** What a program says of its run. */
export interface Answer {
  readonly value: number;
  readonly unknowns: number;
  /** Its own timing, without start-up. */
  readonly seconds: number;
  /** Of ours: text that differs if any bit of the result does. */
  readonly bits?: string;
}

export interface Contender {
  readonly name: string;
  readonly isOurs: boolean;
  readonly command: readonly string[];
  /** Throws if standard output holds no usable answer. */
  read(output: string): Answer;
  /** Why it cannot run here. */
  readonly missing?: string;
}

/** At least so many times as fast as the best peer, or within so many seconds. */
export type Target = { readonly speedUp: number } | { readonly seconds: number };

export interface Case {
  readonly title: string;
  readonly reference: number;
  /** The largest true error of a right answer. */
  readonly tolerance: number;
  /** Which time is compared. */
  readonly clock: 'process' | 'solve';
  readonly target: Target;
  readonly mostMegabytes?: number;
  readonly contenders: readonly Contender[];
}

/** `folder` takes its input files. A quick case is tiny, but has the same forms, so it also warms the peers' caches. */
export type CaseMaker = (folder: string, quick: boolean) => Case;
