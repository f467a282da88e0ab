/** What the editor holds, kept over a reload. */
export interface Draft {
  readonly example: string;
  readonly text: string;
}

const KEY = 'goalpost-draft';
const FORMAT = 1;

export function loadDraft(): Draft | undefined {
  try {
    const draft = JSON.parse(localStorage.getItem(KEY) ?? '') as Draft & { format: number };
    return draft.format === FORMAT && typeof draft.text === 'string' ? draft : undefined;
  } catch {
    return undefined;
  }
}

export function saveDraft(draft: Draft): void {
  try {
    localStorage.setItem(KEY, JSON.stringify({ format: FORMAT, ...draft }));
  } catch {
    // The storage is forbidden or full; the page works without it.
  }
}
