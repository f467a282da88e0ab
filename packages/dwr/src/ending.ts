/** The end of a run whose next cycle would pass a limit. */
export const atLimit = (what: string, caveat: string | undefined): { status: 'limit'; reason: string } => ({
  status: 'limit',
  reason: `the next cycle would pass the limit of ${what}${caveat ? `; ${caveat}` : ''}`,
});

/** The end of a run in which no goal is open. It has converged only if the data are resolved and no goal met an obstacle. */
export function whenNoneIsOpen(
  goals: readonly { readonly obstacle?: string }[],
  unresolved: string | undefined,
): { status: 'limit'; reason: string } | { status: 'converged' } {
  const reason = unresolved ?? goals.find(({ obstacle }) => obstacle)?.obstacle;
  return reason ? { status: 'limit', reason } : { status: 'converged' };
}
