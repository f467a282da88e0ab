/** What the editor holds, kept over a reload. */
export interface Draft {
  readonly example: string;
  readonly text: string;
}

const KEY = 'goalpost-draft';

export function loadDraft(): Draft | undefined {
  try {
    const draft = JSON.parse(localStorage.getItem(KEY) ?? '') as Draft;
    return typeof draft.text === 'string' ? draft : undefined;
  } catch {
    return undefined;
  }
}

export function saveDraft(draft: Draft): void {
  try {
    localStorage.setItem(KEY, JSON.stringify(draft));
  } catch {
    // The storage is forbidden or full; the page works without it.
  }
}
