/** A signal that fires with the user's, or when the time is up and `arm` has been called, as it is after the first cycle. */
export function deadline(
  seconds: number,
  start: number,
  given: AbortSignal | undefined,
): { signal: AbortSignal; arm(): void; isLate(): boolean; clear(): void } {
  const late = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  return {
    signal: given ? AbortSignal.any([given, late.signal]) : late.signal,
    arm() {
      const left = 1000 * seconds - (performance.now() - start);
      if (left <= 0) late.abort();
      else if (left < 2 ** 31) timer ??= setTimeout(() => late.abort(), left);
    },
    isLate: () => late.signal.aborted,
    clear: () => clearTimeout(timer),
  };
}
