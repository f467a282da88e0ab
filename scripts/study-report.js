// The report of a study: each part's table, and the figures that are read off it. docs/reports.md says how.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reportHtml } from '../packages/report/dist/index.js';

const columnsOf = (heads, pattern) => heads.flatMap((head, column) => (pattern?.test(head) ? [column] : []));

/** A `y` column is drawn over the nearest `x` column to its left. Rows that agree in the `by` columns make a curve. */
function chartOf([heads, ...rows], { axes, x, y, by, isLinear }) {
  const [across, up, grouping] = [x, y, by].map((pattern) => columnsOf(heads, pattern));
  if (across.length === 0 || up.length === 0)
    throw new Error(`No columns match ${x} and ${y} among: ${heads.join(', ')}`);
  const curves = new Map();
  for (const column of up) {
    const partner = across.findLast((other) => other < column) ?? across[0];
    for (const [k, row] of rows.entries()) {
      // A row of the paper's figures may leave the first cells to the row above.
      const at = Number(row[partner] || (partner === 0 && grouping.length > 0 && rows[k - 1]?.[0]) || NaN);
      const value = Number(row[column] || NaN);
      if (!Number.isFinite(at + value)) continue;
      const words = [
        ...grouping.map((other) => (Number.isNaN(Number(row[other])) ? row[other] : `${heads[other]} ${row[other]}`)),
        ...(across.length > 1 ? [heads[partner].replace(`: ${axes[0]}`, '')].filter((head) => head !== axes[0]) : []),
        ...(up.length > across.length ? [heads[column]] : []),
      ];
      const name = words.join(', ');
      if (!curves.has(name)) curves.set(name, { name, x: [], y: [], mark: 'both' });
      curves.get(name).x.push(at);
      curves.get(name).y.push(isLinear ? value : Math.abs(value));
    }
  }
  return {
    kind: 'chart',
    title: `${axes[1]} against ${axes[0]}`,
    x: { label: axes[0], log: true },
    y: { label: axes[1], log: !isLinear },
    series: [...curves.values()],
  };
}

export const sectionOf = (title, rows, figures = []) => ({
  title,
  figures: [...figures.map((figure) => chartOf(rows, figure)), { kind: 'table', title: '', rows }],
});

export function writeReport(folder, title, sections) {
  const path = join(folder, 'report.html');
  writeFileSync(`${path}.${process.pid}.part`, reportHtml({ title, sections }), { flush: true });
  renameSync(`${path}.${process.pid}.part`, path);
}
