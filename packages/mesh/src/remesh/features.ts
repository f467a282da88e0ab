import { mean } from '../arrays.js';
import { bendOfSide } from '../bend.js';
import { determinantsOfTriangle } from '../curved-triangle.js';
import type { Carrier, Mesh } from '../mesh.js';
import { next, oppositeSides, previous } from '../topology.js';
import { isStraight } from './carrier.js';
import { Recogniser, type Run } from './recognise.js';

/** One side of a stretch of boundary, interface or named line between two fixed vertices, along which others slide. */
export interface Track {
  readonly carrier: Carrier;
  readonly curved: boolean;
  /** The parameters at its ends, with its cells on the left. */
  readonly from: number;
  readonly to: number;
  readonly names: readonly string[];
}

/** What remeshing must keep. */
export interface Features {
  readonly tracks: readonly Track[];
  /** Per side its track, or -1. */
  readonly trackOfSide: Int32Array;
  readonly fixed: Uint8Array;
  /** Per vertex that slides, its parameter on the carrier; NaN for the others. */
  readonly parameters: Float64Array;
  readonly regions: Labels;
}

/** Items with the same names have the same label. */
interface Labels {
  readonly ofItem: Int32Array;
  readonly names: readonly (readonly string[])[];
}

function labels(sets: ReadonlyMap<string, Int32Array>, count: number): Labels {
  const ofItem = new Int32Array(count);
  const names: string[][] = [[]];
  for (const [name, members] of sets) {
    const extended: number[] = [];
    for (const item of members)
      ofItem[item] = extended[ofItem[item]] ??= names.push([...names[ofItem[item]], name]) - 1;
  }
  return { ofItem, names };
}

export function findFeatures(mesh: Mesh): Features {
  const { cells } = mesh;
  const opposite = oppositeSides(mesh);
  const regions = labels(mesh.regions, mesh.cellCount);
  const named = labels(mesh.sides, cells.length);
  const labelAcross = (side: number): number => (opposite[side] < 0 ? -1 : named.ofItem[opposite[side]]);
  const kept = Uint8Array.from(opposite, (other, side) =>
    Number(
      named.ofItem[side] !== 0 ||
        labelAcross(side) !== 0 ||
        regions.ofItem[Math.floor(side / 3)] !== regions.ofItem[Math.floor(other / 3)],
    ),
  );
  keepNeededBends(mesh, kept);
  const sides: number[] = [];
  const degrees = new Int32Array(mesh.vertexCount);
  kept.forEach((isKept, side) => {
    if (isKept) sides.push(side);
    if (!isKept || opposite[side] > side) return;
    degrees[cells[next(side)]]++;
    degrees[cells[previous(side)]]++;
  });
  const following = (side: number): number => {
    let after = next(side);
    while (!kept[after]) after = next(opposite[after]);
    return after;
  };

  const recogniser = new Recogniser(mesh);
  const fixed = new Uint8Array(mesh.vertexCount);
  for (const members of mesh.points.values()) for (const vertex of members) fixed[vertex] = 1;
  for (const side of sides) {
    const [vertex, after] = [cells[previous(side)], following(side)];
    const sameNames = named.ofItem[side] === named.ofItem[after] && labelAcross(side) === labelAcross(after);
    if (degrees[vertex] !== 2 || !sameNames || !recogniser.continues(side, after)) fixed[vertex] = 1;
  }

  const tracks: Track[] = [];
  const trackOfSide = new Int32Array(cells.length).fill(-1);
  const parameters = new Float64Array(mesh.vertexCount).fill(NaN);
  const addTracks = ({ carrier, sides: run, parameters: along }: Run): void => {
    const [first, last] = [cells[next(run[0])], cells[previous(run[run.length - 1])]];
    const [from, to] = [along[0], along[run.length]];
    const shared = { carrier, curved: !isStraight(carrier) };
    fixed[first] = fixed[last] = 1;
    run.forEach((side, k) => {
      if (k > 0) parameters[cells[next(side)]] = along[k];
      trackOfSide[side] = tracks.length;
      if (opposite[side] >= 0) trackOfSide[opposite[side]] = tracks.length + 1;
    });
    tracks.push({ ...shared, from, to, names: named.names[named.ofItem[run[0]]] });
    if (opposite[run[0]] >= 0) tracks.push({ ...shared, from: to, to: from, names: named.names[labelAcross(run[0])] });
  };
  // A closed loop without a corner comes last, and starts anywhere.
  for (const start of [...sides.filter((side) => fixed[cells[next(side)]]), ...sides]) {
    if (trackOfSide[start] >= 0) continue;
    fixed[cells[next(start)]] = 1;
    const chain = [start];
    for (let side = start; !fixed[cells[previous(side)]];) chain.push((side = following(side)));
    recogniser.runs(chain).forEach(addTracks);
  }
  return { tracks, trackOfSide, fixed, parameters, regions };
}

/** A curved edge within a region becomes straight, unless that would spoil one of its cells. Then it is kept. */
function keepNeededBends(mesh: Mesh, kept: Uint8Array): void {
  const { curves, cells, vertices } = mesh;
  const opposite = oppositeSides(mesh);
  const loose = Array.from(curves?.ofSide ?? [], (curve, side) => (curve >= 0 && !kept[side] ? side : -1)).filter(
    (side) => side >= 0,
  );
  const isSound = (side: number): boolean => {
    const own = [side, next(side), previous(side)];
    const bends = own.map((other) => (kept[other] ? bendOfSide(mesh, other) : undefined));
    const values = determinantsOfTriangle(
      vertices,
      own.map((corner) => cells[corner]),
      bends,
    );
    return Math.min(...values) > 0.25 * Math.abs(mean(values));
  };
  for (let changed = true; changed;) {
    changed = false;
    for (const side of loose) {
      if (kept[side] || isSound(side)) continue;
      kept[side] = kept[opposite[side]] = 1;
      changed = true;
    }
  }
}
