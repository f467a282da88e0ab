import { InputError, type Path } from '../errors.js';
import { isPhrase, tokenise } from '../syntax/tokens.js';

const IN_WORD = /[\p{L}\p{M}\p{Nd}_]/u;

/** The declared names that hold spaces, hyphens or dots, and so stand in quotes. */
export class Phrases {
  private readonly phrases: readonly string[];

  constructor(
    names: readonly string[],
    private readonly isKnown: (name: string) => boolean,
  ) {
    this.phrases = names.filter(isPhrase);
  }

  /** YAML takes the quotes off a name that stands alone. It needs none, unless it is also a difference, as `k-1` may be. */
  standsAlone(text: string): boolean {
    const name = text.trim();
    if (!this.phrases.includes(name)) return false;
    return /[ .]/.test(name) || tokenise(name, []).some(({ kind, text }) => kind === 'name' && !this.isKnown(text));
  }

  /** Refuses one without quotes around `position`, which could else be read as a difference without a word. */
  refuseBare(text: string, position: number, path: Path): void {
    for (const phrase of this.phrases) {
      const from = Math.max(0, position - phrase.length + 1);
      const found = text.slice(from, position + phrase.length).indexOf(phrase);
      const [start, end] = [from + found, from + found + phrase.length];
      if (found < 0 || IN_WORD.test(text.charAt(start - 1) + text.charAt(end))) continue;
      const difference = phrase.includes('-') ? ' For a difference, put spaces around the minus.' : '';
      throw new InputError(
        `The name "${phrase}" needs quotes in an expression`,
        { path, start, end },
        `Write it as in 1 * "${phrase}".${difference}`,
      );
    }
  }
}
