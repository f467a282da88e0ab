import type { Result } from '@x/study';
import { withErrorBar } from '@x/report/numbers';
import { isInteractive, printable } from './terminal.js';

const LEAD_WIDTH = 26;
const GOAL_WIDTH = 24;
const BAR_WIDTH = 10;
const CLEAR_LINE = '\r\x1b[K';

/** The table of cycles on standard error. On a terminal a line below it counts the seconds. */
export class ProgressTable {
  private readonly clock: NodeJS.Timeout | undefined;
  private cycles = 0;
  private warned = new Set<string>();

  constructor() {
    if (!isInteractive()) return;
    this.clock = setInterval(() => {
      process.stderr.write(
        `${CLEAR_LINE}cycle ${this.cycles + 1} running, ${process.uptime().toFixed(1)} s (Ctrl-C stops)`,
      );
    }, 100);
  }

  addCycle({ samples, cycles, warnings = [] }: Result): void {
    for (const warning of warnings.filter((text) => !this.warned.has(text))) this.write(`Warning: ${warning}`);
    this.warned = new Set([...this.warned, ...warnings]);
    if (cycles.length === this.cycles) return;
    const { dofs, seconds, goals } = cycles[cycles.length - 1];
    const names = Object.keys(goals);
    // On a narrow terminal the error bars alone show how far the run has got.
    const narrow = LEAD_WIDTH + names.length * (GOAL_WIDTH + 2) > (process.stderr.columns || Infinity);
    const row = (cycle: string, unknowns: string, time: string, cells: string[]): string =>
      [
        cycle.padStart(5),
        unknowns.padStart(9),
        time.padStart(8),
        ...cells.map((cell, k) => cell.padStart(Math.max(narrow ? BAR_WIDTH : GOAL_WIDTH, names[k].length))),
      ].join('  ');
    if (this.cycles === 0) this.write(row('cycle', samples === undefined ? 'unknowns' : 'samples', 'seconds', names));
    this.cycles = cycles.length;
    const cells = Object.values(goals).map(({ value, error }) => {
      const [shown, bar] = withErrorBar(value, error);
      return bar ? `${narrow ? '' : `${shown} `}± ${bar}` : shown;
    });
    this.write(row(String(cycles.length), String(samples ?? dofs), seconds.toFixed(2), cells));
  }

  write(line: string): void {
    process.stderr.write(`${this.clock ? CLEAR_LINE : ''}${printable(line)}\n`);
  }

  close(): void {
    clearInterval(this.clock);
    if (this.clock) process.stderr.write(CLEAR_LINE);
  }
}
