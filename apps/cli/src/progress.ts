import type { Result } from '@x/study';
import { withErrorBar } from './numbers.js';

const GOAL_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** The table of cycles on standard error. On a terminal a line below it counts the seconds. */
export class ProgressTable {
  private readonly clock: NodeJS.Timeout | undefined;
  private cycles = 0;

  constructor() {
    if (!process.stderr.isTTY) return;
    this.clock = setInterval(() => {
      process.stderr.write(
        `${CLEAR_LINE}cycle ${this.cycles + 1} running, ${process.uptime().toFixed(1)} s (Ctrl-C stops)`,
      );
    }, 100);
  }

  addCycle({ cycles }: Result): void {
    const { dofs, seconds, goals } = cycles[cycles.length - 1];
    const row = (cycle: string, unknowns: string, time: string, cells: string[]): string =>
      [
        cycle.padStart(5),
        unknowns.padStart(9),
        time.padStart(8),
        ...cells.map((cell) => cell.padStart(GOAL_WIDTH)),
      ].join('  ');
    if (this.cycles++ === 0) this.write(row('cycle', 'unknowns', 'seconds', Object.keys(goals)));
    const values = Object.values(goals).map(({ value, error }) =>
      withErrorBar(value, error).filter(Boolean).join(' ± '),
    );
    this.write(row(String(cycles.length), String(dofs), seconds.toFixed(2), values));
  }

  write(line: string): void {
    process.stderr.write(`${this.clock ? CLEAR_LINE : ''}${line}\n`);
  }

  close(): void {
    clearInterval(this.clock);
    if (this.clock) process.stderr.write(CLEAR_LINE);
  }
}
