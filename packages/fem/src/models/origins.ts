import { InputError, type Location, type Path, type Scope } from '@x/expr';
import type { PlacedCondition } from './placement.js';
import { PREFIX, type Vocabulary } from './statement.js';

const GENERATED_NAME = new RegExp(`${PREFIX}[\\p{L}\\p{Nd}_]*`, 'gu');
/** An inner name in a list of names to choose from. */
const LISTED_NAME = new RegExp(`(${GENERATED_NAME.source}|test_[up]), `, 'gu');

/** Leads from a model's expansion back to what the user wrote. */
export class Origins {
  private readonly words: Vocabulary;
  private readonly conditions: readonly PlacedCondition[];

  constructor(words: Vocabulary, conditions: readonly PlacedCondition[]) {
    this.words = words;
    this.conditions = conditions;
  }

  /** Runs `read`, and points its faults at the user's keys. */
  translating<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const blamed = error.message.match(GENERATED_NAME)?.find((name) => this.words.coefficients.has(name));
      const location = this.locate(error.location) ?? this.keyOf(error.location, blamed);
      throw new InputError(
        this.reword(error.message),
        location,
        this.reword(error.suggestion.replace(LISTED_NAME, '')),
      );
    }
  }

  /** The scope, with faults during a solve traced to the user's keys. */
  traced(scope: Scope): Scope {
    return {
      ...scope,
      originOf: (node) => {
        const origin = scope.originOf(node);
        return (
          origin && {
            text: this.reword(origin.text),
            location: this.locate(origin.location) ?? this.keyOf(origin.location),
          }
        );
      },
    };
  }

  private reword(text: string): string {
    return text.replace(GENERATED_NAME, (name) =>
      Object.hasOwn(this.words.define, name)
        ? String(this.words.coefficients.get(name)?.path.at(-1) ?? name.slice(PREFIX.length))
        : name,
    );
  }

  private inModel(key: Path): Path {
    return [...this.words.root, ...key];
  }

  /** The same spot in the user's text, unless it lies in generated text. */
  private locate(location: Location): Location | undefined {
    const [section, name, ...rest] = location.path;
    if (section === 'define' && Object.hasOwn(this.words.define, name)) {
      const coefficient = this.words.coefficients.get(String(name));
      const key = this.words.offered.get(String(name))?.key;
      if (coefficient) return { ...location, path: [...coefficient.path, ...rest] };
      return key && { path: this.inModel(key), onKey: location.onKey };
    }
    if (section === 'fields') {
      const [key, ...inside] = rest;
      return key === undefined
        ? undefined
        : { ...location, path: this.inModel([name === 'p' ? 'pressureDegree' : key, ...inside]) };
    }
    if (section === 'dirichlet' && rest.length > 0) {
      const given = this.conditions.find(({ where }) => where === name)?.prescribed;
      if (!given || String(given.value).includes(PREFIX)) return given && { path: this.inModel(given.path) };
      return { ...location, path: this.inModel([...given.path, ...rest.slice(1)]) };
    }
    return section === 'equation' || section === 'dirichlet' ? undefined : location;
  }

  /** The key from which a piece of generated text came. */
  private keyOf({ path: [section, name] }: Location, blamed = ''): Location {
    const coefficient = this.words.coefficients.get(blamed);
    if (coefficient) return { path: coefficient.path };
    // The equation lists the domain's integral first, and then those of the conditions.
    const condition =
      section === 'equation'
        ? this.conditions.filter(({ integrand }) => integrand)[Number(name) - 1]
        : this.conditions.find(({ where }) => section === 'dirichlet' && where === name);
    return { path: this.inModel(condition ? ['conditions', condition.place] : []), onKey: true };
  }
}
