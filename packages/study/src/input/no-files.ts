/** Stands in for node/read-file.ts where there is no file system. */
export const readFile: (
  path: string,
  directory: string | undefined,
  limit: number,
) => Promise<{ path: string; bytes?: Uint8Array }> = (path) =>
  Promise.reject(new Error(`Cannot read ${path}: there is no file system here`));
