import { readFileSync } from 'node:fs';
import { readGmsh } from '../src/index.js';

export const fixture = (name: string) => new Uint8Array(readFileSync(new URL(`fixtures/${name}.msh`, import.meta.url)));
export const read = (text: string) => readGmsh(new TextEncoder().encode(text));

/** A file of format 2.2. Elements are given from their type on; node k has the tag 10 k. */
export function file(nodes: string[], elements: string[], names: string[] = []): string {
  const section = (name: string, lines: string[]) => [`$${name}`, lines.length, ...lines, `$End${name}`];
  return [
    ...['$MeshFormat', '2.2 0 8', '$EndMeshFormat'],
    ...section(
      'Nodes',
      nodes.map((node, k) => `${10 * k + 10} ${node}`),
    ),
    ...section(
      'Elements',
      elements.map((element, k) => `${k + 1} ${element}`),
    ),
    ...section('PhysicalNames', names),
    '',
  ].join('\n');
}
