import { isAlias, isMap, isNode, isScalar, isSeq, type Node, type Scalar, type YAMLMap } from 'yaml';
import { DEEPEST_NESTING, LARGEST_EXPANSION, MOST_ALIASES } from './limits.js';

/** Throws for a fault at a character of the file. */
export type RefuseAt = (offset: number, message: string, suggestion: string) => never;

interface Read {
  readonly value: unknown;
  /** In characters, with aliases written out. */
  readonly size: number;
  readonly depth: number;
}

export const TOO_DEEP = [`Lists and maps are nested more than ${DEEPEST_NESTING} deep`, 'Check the brackets.'] as const;
const NOTHING: Read = { value: null, size: 1, depth: 0 };
const PLAIN_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/;
/** What goes to a simulator is passed on as written. */
const VERBATIM = /^model\.(command|config|files|writes|name)\b/;

const startOf = (node: unknown): number => (isNode(node) ? (node.range?.[0] ?? 0) : 0);

function scalarValue({ value, source }: Scalar, path: string): unknown {
  // The arguments of a command are text: 007 and 1.10 must not become 7 and 1.1.
  if (path === 'model.command' && typeof value !== 'string' && source) return source;
  // So is the name of a node, which must match its key.
  if (/^network\.connections\..*\.(from|to)$/.test(path) && typeof value === 'number' && source) return source;
  // An accent is one character on Windows and may be two on macOS, and names must match across files.
  if (typeof value === 'string') return VERBATIM.test(path) ? value : value.normalize();
  // A problem must survive JSON.
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

/** A key such as 007 or 1.10 names a node or a place, so it stays as written. */
export const keyText = ({ value, source }: Scalar): string => (typeof value === 'string' ? value : (source ?? ''));

/**
 * Turns a YAML tree into plain data. The library's own conversion allows too few aliases for a network of like pipes,
 * drops unknown tags without a word, and takes quadratic time over keys and aliases.
 */
export class YamlValues {
  private readonly anchors = new Map<string, Read>();
  private aliases = 0;

  constructor(private readonly refuse: RefuseAt) {}

  read(node: unknown, path = '', level = 0): Read {
    if (!isNode(node)) return NOTHING;
    if (node.tag && !PLAIN_TAG.test(node.tag))
      this.refuse(startOf(node), 'YAML reads "!" before this value as a tag', 'Negate with "not", or quote the value.');
    if (level > DEEPEST_NESTING) this.refuse(startOf(node), ...TOO_DEEP);
    const read = this.content(node, path, level);
    if (level + read.depth > DEEPEST_NESTING) this.refuse(startOf(node), ...TOO_DEEP);
    if (read.size > LARGEST_EXPANSION) this.tooLarge(node);
    if (node.anchor) this.anchors.set(node.anchor, read);
    return read;
  }

  private tooLarge(node: unknown): never {
    const message = `With its aliases written out, the problem is larger than ${LARGEST_EXPANSION / 1e6} MB`;
    this.refuse(startOf(node), message, 'Name what is repeated under "define".');
  }

  private content(node: Node, path: string, level: number): Read {
    if (isAlias(node)) {
      if (++this.aliases > MOST_ALIASES)
        this.refuse(startOf(node), `There are more than ${MOST_ALIASES} aliases`, 'Write the values out.');
      return (
        this.anchors.get(node.source) ??
        this.refuse(
          startOf(node),
          `The alias *${node.source} has no finished anchor before it`,
          'Check the aliases; quote a value that starts with "*".',
        )
      );
    }
    if (isMap(node)) return this.map(node, path, level);
    if (!isSeq(node)) return { value: scalarValue(node, path), size: 1 + String(node.value).length, depth: 0 };
    const items = node.items.map((item) => this.read(item, path, level + 1));
    return {
      value: items.map(({ value }) => value),
      size: items.reduce((sum, { size }) => sum + size, 1),
      depth: items.reduce((most, { depth }) => Math.max(most, depth + 1), 1),
    };
  }

  private map({ items }: YAMLMap, path: string, level: number): Read {
    const entries = new Map<string, unknown>();
    const own = new Set<string>();
    let [size, depth] = [1, 1];
    for (const { key, value: node } of items) {
      if (!isScalar(key))
        this.refuse(
          startOf(key),
          'A key must be a name',
          'Check the brackets, and quote a value that starts with one.',
        );
      const name = VERBATIM.test(path) ? keyText(key) : keyText(key).normalize();
      if (name === '__proto__') this.refuse(startOf(key), '"__proto__" cannot be a name', 'Choose another name.');
      const read = this.read(node, path ? `${path}.${name}` : name, level + 1);
      size += name.length + read.size;
      depth = Math.max(depth, read.depth + 1);
      if (size > LARGEST_EXPANSION) this.tooLarge(key);
      if (name === '<<' && key.type === 'PLAIN') {
        this.merge(read.value, entries, key);
        continue;
      }
      // Two commas in one { } may leave the same scrap twice, which validation explains better.
      if (own.has(name) && node !== null)
        this.refuse(startOf(key), `The key "${name}" comes twice`, 'Keep one of the two, or merge their entries.');
      own.add(name);
      entries.set(name, read.value);
    }
    return { value: Object.fromEntries(entries), size, depth };
  }

  private merge(sources: unknown, entries: Map<string, unknown>, key: Scalar): void {
    for (const source of [sources].flat()) {
      if (!(source instanceof Object) || Array.isArray(source))
        this.refuse(startOf(key), 'Only maps can be merged with "<<"', 'Give the alias of a map, as in "<<: *pipe".');
      for (const [name, value] of Object.entries(source)) if (!entries.has(name)) entries.set(name, value);
    }
  }
}
