import type { Summary } from '@x/study';
import { countText } from '@x/study/internal';
import { byId, element, sentence } from './dom.js';
import type { Editor } from './editor.js';
import type { Fault, Input } from './messages.js';
import { Task } from './task.js';

/** After the last keystroke. */
const PAUSE_MILLISECONDS = 350;

const KINDS: Record<Summary['kind'], string> = {
  stationary: 'A stationary problem',
  transient: 'A problem in time',
  uncertain: 'A problem with random data',
  calibration: 'A fit to measurements',
  network: 'A gas network',
};

function describe({ kind, equation, network, goals }: Summary): string {
  const facts = [
    equation && `${equation.linear ? 'linear' : 'nonlinear'}, ${equation.dimension}D`,
    equation && `${countText(equation.cells, 'cell')} at first`,
    network && countText(network.nodes, 'node'),
    countText(goals.length, 'goal'),
  ];
  const places = Object.keys({ ...equation?.boundaries, ...equation?.regions, ...equation?.points });
  return `${KINDS[kind]}: ${facts.filter(Boolean).join(', ')}.${equation ? ` Places: ${places.join(', ')}.` : ''}`;
}

/** Checks the problem as it is edited, and says below the editor what was understood or what is wrong. */
export class Checker {
  private readonly task = new Task();
  private readonly verdict = byId('verdict');
  private timer: number | undefined;

  constructor(private readonly editor: Editor) {}

  checkSoon(input: Input): void {
    clearTimeout(this.timer);
    if (this.task.isBusy) this.task.stop();
    this.verdict.dataset.state = 'checking';
    this.verdict.textContent ||= 'Checking…';
    this.timer = setTimeout(() => {
      this.task.start({ action: 'check', ...input }, (reply) => {
        if (reply.type === 'fault') this.showFault(reply.fault);
        if (reply.type === 'checked') this.showSummary(reply.summary);
      });
    }, PAUSE_MILLISECONDS);
  }

  showFault(fault: Fault): void {
    const { position, message, suggestion } = fault;
    const jump = position && element('button', { onclick: () => this.editor.reveal(fault) }, `Line ${position.line}`);
    this.editor.mark(fault);
    this.verdict.dataset.state = 'fault';
    this.verdict.replaceChildren(jump ?? '', element('b', {}, sentence(message)), `\n${suggestion}`);
  }

  private showSummary(summary: Summary): void {
    this.editor.mark(undefined);
    this.verdict.dataset.state = 'valid';
    this.verdict.textContent = describe(summary);
  }
}
