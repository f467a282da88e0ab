import { decodeText } from '@x/study/internal';
import { byId } from './dom.js';
import type { Fault } from './messages.js';

interface Receiver {
  onProblem(text: string): void;
  onData(name: string, bytes: Uint8Array): void;
  onFault(fault: Fault): void;
}

async function receive(file: File, receiver: Receiver): Promise<void> {
  const { name } = file;
  if (/\.[cm]?[jt]s$/i.test(name))
    return receiver.onFault({ message: `${name} is a module`, suggestion: 'Run it with the goalpost command.' });
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) receiver.onFault({ message: `Cannot read ${name}`, suggestion: 'Drop files, not folders.' });
  else if (/\.(ya?ml|json)$/i.test(name)) receiver.onProblem(decodeText(new Uint8Array(buffer)));
  else receiver.onData(name, new Uint8Array(buffer));
}

/** Takes the files that are dropped anywhere on the page, or picked with the button. */
export function receiveFiles(receiver: Receiver): void {
  const receiveAll = (files: FileList | null | undefined): void => {
    for (const file of files ?? []) void receive(file, receiver);
  };
  const picker = byId<HTMLInputElement>('file-input');
  byId('add-files').onclick = () => picker.click();
  picker.onchange = () => {
    receiveAll(picker.files);
    // So that a file can be picked again after it has changed.
    picker.value = '';
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dragging', type === 'dragover');
      if (type === 'drop') receiveAll(event.dataTransfer.files);
    });
  }
}
