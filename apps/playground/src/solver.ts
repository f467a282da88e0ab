import { countText, verdictOf } from '@x/study/internal';
import type { Snapshot } from '@x/study/report';
import { byId, download, sentence } from './dom.js';
import type { Fault, Input, Reply } from './messages.js';
import { ResultView } from './result-view.js';
import { Task } from './task.js';

const TICK_MILLISECONDS = 100;

/** Runs and cancels a solve, and keeps its last cycle for the downloads. */
export class Solver {
  private readonly solving = new Task();
  private readonly reporting = new Task();
  private readonly view = new ResultView();
  private latest: Snapshot | undefined;
  private clock: number | undefined;
  private isOutdated = false;

  constructor(
    private readonly input: () => Input,
    private readonly onFaultInText: (fault: Fault) => void,
  ) {
    byId('run').onclick = () => this.run();
    byId('cancel').onclick = () => this.cancel();
    byId('report').onclick = () => this.downloadReport();
    byId('json').onclick = () =>
      download('result.json', `${JSON.stringify(this.latest?.result, undefined, 2)}\n`, 'application/json');
  }

  run(): void {
    this.clear();
    const start = performance.now();
    const tick = (): string => (byId('clock').textContent = `${((performance.now() - start) / 1000).toFixed(1)} s`);
    this.clock = setInterval(tick, TICK_MILLISECONDS);
    this.solving.start({ action: 'solve', ...this.input() }, (reply) => this.receive(reply));
    this.announce('running', 'Solving the first cycle…');
  }

  clear(): void {
    this.stop();
    this.latest = undefined;
    this.isOutdated = false;
    this.view.clear();
    byId('clock').textContent = '';
    this.announce('idle', '');
  }

  markOutdated(): void {
    this.isOutdated = true;
    byId('results').classList.toggle('outdated', this.latest !== undefined);
  }

  private stop(): void {
    clearInterval(this.clock);
    this.solving.stop();
  }

  private cancel(): void {
    this.stop();
    const rest = this.latest ? '. This is the best result so far.' : ' before the first result.';
    this.announce('cancelled', `Cancelled${rest}`);
  }

  private receive(reply: Reply): void {
    if (reply.type === 'cycle') {
      this.latest = reply.snapshot;
      this.view.add(reply);
      this.announce('running', `Solving; ${countText(this.latest.result.cycles.length, 'cycle')} done…`);
      return;
    }
    this.stop();
    if (reply.type === 'fault') this.fail(reply.fault);
    else if (this.latest) this.announce(this.latest.result.status, verdictOf(this.latest.result));
  }

  private fail(fault: Fault): void {
    if (fault.position && !this.isOutdated) this.onFaultInText(fault);
    this.announce('fault', `${sentence(fault.message)}\n${fault.suggestion}`);
  }

  private downloadReport(): void {
    if (!this.latest) return;
    this.reporting.start({ action: 'report', snapshot: this.latest }, (reply) => {
      this.reporting.stop();
      if (reply.type === 'report') download('report.html', reply.html, 'text/html');
      if (reply.type === 'fault') this.fail(reply.fault);
    });
  }

  private announce(state: string, text: string): void {
    const status = byId('status');
    status.dataset.state = state;
    status.textContent = text;
    status.hidden = state === 'idle';
    byId('welcome').hidden = state !== 'idle';
    byId('results').classList.toggle('outdated', this.isOutdated && this.latest !== undefined);
    byId<HTMLButtonElement>('cancel').disabled = !this.solving.isBusy;
    for (const id of ['report', 'json']) byId<HTMLButtonElement>(id).disabled = !this.latest;
  }
}
