import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Fault } from './messages.js';

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--faint)', fontStyle: 'italic' },
  { tag: [tags.punctuation, tags.bracket], color: 'var(--faint)' },
]);

/** The text of the problem, with its fault marked in place. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onChange: () => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lintGutter(),
        lineNumbers(),
        history(),
        yaml(),
        bracketMatching(),
        syntaxHighlighting(COLOURS),
        // The page takes Ctrl-Enter, and files that are dropped.
        keymap.of([{ key: 'Mod-Enter', run: () => true }, ...defaultKeymap, ...historyKeymap]),
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Problem file' }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  replace(insert: string): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: isolateHistory.of('full'),
    });
  }

  mark(fault: Fault | undefined): void {
    const range = fault && this.rangeOf(fault);
    const marks: Diagnostic[] = range
      ? [{ ...range, severity: 'error', message: `${fault.message}\n${fault.suggestion}` }]
      : [];
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  reveal(fault: Fault): void {
    const range = this.rangeOf(fault);
    if (!range) return;
    this.view.dispatch({ selection: { anchor: range.from, head: range.to }, scrollIntoView: true });
    this.view.focus();
  }

  /** A fault without a length covers the word at which it starts. */
  private rangeOf({ position }: Fault): { from: number; to: number } | undefined {
    const { doc } = this.view.state;
    if (!position || position.line > doc.lines) return undefined;
    const line = doc.line(position.line);
    const from = Math.min(line.from + position.column - 1, line.to);
    const word = /^[^\s:,\]}]*/.exec(doc.sliceString(from, line.to))?.[0] ?? '';
    return { from, to: Math.min(from + (position.length || word.length), line.to) };
  }
}
