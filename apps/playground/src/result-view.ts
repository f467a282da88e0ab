import type { Answer } from '@x/report';
import { withErrorBar } from '@x/report/numbers';
import type { CycleResult } from '@x/study';
import { answersOf, countText } from '@x/study/internal';
import { byId, element } from './dom.js';
import type { CycleReply } from './messages.js';

function answerRow({ name, value, error, note = '' }: Answer): HTMLElement {
  const [shown, bar] = withErrorBar(value, error);
  return element(
    'tr',
    {},
    element('th', { scope: 'row' }, name),
    element('td', { className: 'value' }, shown),
    element('td', {}, bar && `± ${bar}`),
    element('td', { className: 'note' }, note),
  );
}

function sizeOf({ cells, dofs, steps, samples }: CycleResult): string {
  const sizes = [
    cells && countText(cells, 'cell'),
    steps && countText(steps, 'time step'),
    samples === undefined ? countText(dofs, 'unknown') : countText(samples, 'sample'),
  ];
  return sizes.filter(Boolean).join(', ');
}

/** The answers so far, their convergence, and the mesh of any cycle. The SVG of `@x/report` escapes the user's words. */
export class ResultView {
  private readonly slider = byId<HTMLInputElement>('cycle');
  private meshes: { readonly svg: string; readonly caption: string }[] = [];

  constructor() {
    this.slider.oninput = () => this.showMesh();
  }

  clear(): void {
    this.meshes = [];
    byId('figure').hidden = true;
    for (const id of ['answers', 'warnings', 'picture', 'convergence']) byId(id).replaceChildren();
  }

  add({ snapshot: { result }, mesh, convergence = '' }: CycleReply): void {
    byId('answers').replaceChildren(...answersOf(result).map(answerRow));
    byId('warnings').replaceChildren(...(result.warnings ?? []).map((text) => element('li', {}, text)));
    byId('convergence').innerHTML = convergence;
    if (!mesh) return;
    const { length } = result.cycles;
    const caption = `Cycle ${length}${result.kind === 'transient' ? ', at the end' : ''}: ${sizeOf(result.cycles[length - 1])}`;
    // Whoever has gone back to an earlier mesh stays there.
    const follows = this.slider.valueAsNumber >= this.meshes.length;
    // A cycle comes again if time runs out during the next.
    if (caption !== this.meshes.at(-1)?.caption) this.meshes.push({ svg: mesh, caption });
    this.slider.max = String(this.meshes.length);
    if (follows) this.slider.value = this.slider.max;
    this.showMesh();
  }

  private showMesh(): void {
    const { svg, caption } = this.meshes[this.slider.valueAsNumber - 1];
    byId('picture').innerHTML = svg;
    byId('caption').textContent = caption;
    byId('figure').hidden = false;
  }
}
