import { SolveError } from '@x/fem';

export function unidentifiable(groups: readonly (readonly string[])[]): SolveError {
  const faults = groups.map((group) =>
    group.length === 1
      ? `do not determine ${group[0]}`
      : `cannot tell ${group.slice(0, -1).join(', ')} and ${group.at(-1)} apart`,
  );
  return new SolveError(
    'unidentifiable',
    `The measurements ${faults.join(', and ')}`,
    'Measure something else too, move a parameter to "define", or give it a "prior".',
  );
}
