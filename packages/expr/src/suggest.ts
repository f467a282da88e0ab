const MOST_NAMES_LISTED = 12;
/** The distance costs the product of the lengths. */
const LONGEST_COMPARED = 100;

/** Edit distance in which swapping two neighbours counts once (optimal string alignment). */
function editDistance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const change = a[i - 1] === b[j - 1] ? 0 : 1;
      rows[i][j] = Math.min(rows[i - 1][j] + 1, rows[i][j - 1] + 1, rows[i - 1][j - 1] + change);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        rows[i][j] = Math.min(rows[i][j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** A sentence that offers the known name closest to a mistyped one, or else lists the known names. */
export function suggestName(name: string, known: Iterable<string>): string {
  const names = [...new Set(known)];
  const twin = names.find((other) => other !== name && other.normalize('NFKC') === name.normalize('NFKC'));
  if (twin) return `Did you mean "${twin}"? It looks alike, but is spelt with other characters.`;
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.floor((name.length + 1) / 3)) + 1;
  for (const candidate of names) {
    if (name.length > LONGEST_COMPARED || Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  if (best !== undefined) return `Did you mean "${best}"?`;
  if (names.length === 0) return 'There are none to choose from.';
  const more = names.length > MOST_NAMES_LISTED ? ', …' : '';
  return `Known names: ${names.slice(0, MOST_NAMES_LISTED).join(', ')}${more}.`;
}
