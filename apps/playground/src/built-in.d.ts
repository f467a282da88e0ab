/** Filled in by scripts/build.js. */
declare module '#built-in' {
  export interface Example {
    readonly name: string;
    readonly title: string;
    readonly group: string;
    readonly text: string;
    /** The texts of the files that it names. */
    readonly files: Readonly<Record<string, string>>;
  }
  export const examples: readonly Example[];
  export const workerSource: string;
}
