import { examples } from '#built-in';
import { Checker } from './checker.js';
import { byId, download, element } from './dom.js';
import { loadDraft, saveDraft } from './draft.js';
import { Editor } from './editor.js';
import { receiveFiles } from './file-drop.js';
import { FileShelf } from './file-shelf.js';
import type { Input } from './messages.js';
import { Solver } from './solver.js';

const FIRST_EXAMPLE = 'l-shape';

const menu = byId<HTMLSelectElement>('examples');
const editor = new Editor(byId('editor'), changed);
const shelf = new FileShelf(byId('files'), changed);
const input = (): Input => ({ text: editor.text, files: shelf.files });
const checker = new Checker(editor);
const solver = new Solver(input, (fault) => checker.showFault(fault));

function changed(): void {
  shelf.show(editor.text);
  saveDraft({ example: menu.value, text: editor.text });
  checker.checkSoon(input());
  solver.markOutdated();
}

/** An example, or else a problem of the user's own. */
function open(name: string, text?: string): void {
  const example = examples.find((other) => other.name === name);
  menu.value = example?.name ?? '';
  editor.replace(text ?? example?.text ?? '');
  shelf.useExample(example?.files ?? {});
  solver.clear();
}

menu.append(element('option', { value: '', hidden: true }, 'Your problem'));
for (const label of new Set(examples.map(({ group }) => group))) {
  const members = examples.filter(({ group }) => group === label);
  const options = members.map(({ name, title }) => element('option', { value: name }, title));
  menu.append(element('optgroup', { label }, ...options));
}
menu.onchange = () => open(menu.value);
byId('save').onclick = () => download(`${menu.value || 'problem'}.yaml`, editor.text, 'application/yaml');
addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) solver.run();
});
receiveFiles({
  onProblem: (text) => open('', text),
  onData: (name, bytes) => shelf.add(name, bytes),
  onFault: (fault) => checker.showFault(fault),
});

const draft = loadDraft();
open(draft?.example ?? FIRST_EXAMPLE, draft?.text);
