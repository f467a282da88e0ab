import type { Result } from '@x/study';
import { access, constants, mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { CycleReport } from './worker.js';

export const resultJson = (result: Result): string => `${JSON.stringify(result, null, 2)}\n`;

/** Called before solving, so that a bad path does not cost a run. It leaves nothing behind. */
export async function checkFolder(folder: string): Promise<void> {
  const created = await mkdir(folder, { recursive: true });
  await access(folder, constants.W_OK);
  if (created !== undefined) await rm(created, { recursive: true });
}

/** A reader never sees half a file, and an old file survives a failed write. */
async function writeWhole(path: string, text: string): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  try {
    await writeFile(draft, text, { flush: true });
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/** A ParaView collection, and the files that it lists. Those of an earlier, longer series go. */
async function writeSeries(folder: string, frames: NonNullable<CycleReport['frames']>): Promise<void> {
  const { fieldsToVtu } = await import('@x/study');
  const names = frames.map((_, k) => `solution-${String(k).padStart(3, '0')}.vtu`);
  for (const [k, frame] of frames.entries()) await writeWhole(join(folder, names[k]), fieldsToVtu(frame));
  const entries = frames.map(({ time }, k) => `    <DataSet timestep="${time}" file="${names[k]}"/>`);
  const lines = ['<?xml version="1.0"?>', '<VTKFile type="Collection" version="1.0">', '  <Collection>', ...entries];
  await writeWhole(join(folder, 'solution.pvd'), [...lines, '  </Collection>', '</VTKFile>', ''].join('\n'));
  for (const name of await readdir(folder))
    if (/^solution-\d{3}\.vtu$/.test(name) && !names.includes(name)) await rm(join(folder, name));
}

async function writeFields(folder: string, { fields, frames }: CycleReport): Promise<void> {
  if (frames) await writeSeries(folder, frames);
  if (!fields) return;
  const { fieldsToVtu } = await import('@x/study');
  await writeWhole(join(folder, 'solution.vtu'), fieldsToVtu(fields));
}

export async function writeOutput(folder: string, report: CycleReport): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeWhole(join(folder, 'result.json'), resultJson(report.result));
  for (const [name, text] of Object.entries(report.texts ?? {})) await writeWhole(join(folder, name), text);
  // If one of these large outputs fails, the other is still written.
  try {
    const { reportOf } = await import('@x/study/report');
    await writeWhole(join(folder, 'report.html'), reportOf(report));
  } finally {
    await writeFields(folder, report);
  }
}
