import { withBends, type Bend } from '../bend.js';
import { refuseHangingTriangles } from '../halved-edges.js';
import type { CarrierPiece, Mesh } from '../mesh.js';
import { next, previous } from '../topology.js';
import { Background } from './background.js';
import { Fabric } from './fabric.js';
import { findFeatures } from './features.js';
import { Gauge } from './gauge.js';
import { checkMetrics } from './metric.js';
import { refuseTooMany, Rounds } from './rounds.js';

/**
 * A mesh of the same domain whose edges have about unit length in a metric, by splitting, collapsing and swapping edges
 * and moving vertices. `metrics` holds (m11, m12, m22) per vertex, and is interpolated log-Euclidean. Corners, curves,
 * cracks and all names are kept; vertices and cells are numbered anew. Deterministic.
 */
export function remesh(mesh: Mesh, metrics: Float64Array): Mesh {
  checkMetrics(mesh, metrics, 'vertex');
  refuseHangingTriangles(mesh, 'remesh');
  const background = new Background(mesh, metrics);
  refuseTooMany(background.predictedCells());
  const features = findFeatures(mesh);
  const fabric = new Fabric(mesh, features);
  const gauge = new Gauge(fabric, background);
  // Sizes beyond the domain's own hide cells from the prediction, but each unit of length on a track takes one.
  refuseTooMany(fabric.trackOf.reduce((sum, track, side) => sum + (track < 0 ? 0 : gauge.lengthOf(side)), 0));
  new Rounds(fabric, gauge).run();
  return toMesh(mesh, fabric, features.regions.names);
}

function toMesh(old: Mesh, fabric: Fabric, regionsOfLabel: readonly (readonly string[])[]): Mesh {
  const { corners, trackOf, tracks } = fabric;
  const numbers = new Int32Array(fabric.vertexSlots);
  const coordinates: number[] = [];
  for (let vertex = 0; vertex < fabric.vertexSlots; vertex++) {
    if (fabric.cornerOf[vertex] < 0) continue;
    numbers[vertex] = coordinates.push(fabric.vertices[2 * vertex], fabric.vertices[2 * vertex + 1]) / 2 - 1;
  }
  const cells = new Int32Array(3 * fabric.triangleCount);
  const [regions, sides] = [old.regions, old.sides].map(
    (sets) => new Map(Array.from(sets.keys(), (name) => [name, [] as number[]])),
  );
  const bends = new Map<number, Bend>();
  const origins = new Map<number, CarrierPiece>();
  for (let slot = 0, side = 0; slot < 3 * fabric.triangleSlots; slot++) {
    if (corners[slot] < 0) continue;
    if (slot % 3 === 0) for (const name of regionsOfLabel[fabric.labels[slot / 3]]) regions.get(name)?.push(side / 3);
    const track = trackOf[slot];
    if (track >= 0) for (const name of tracks[track].names) sides.get(name)?.push(side);
    if (fabric.isCurved(track)) {
      const [from, to] = [corners[next(slot)], corners[previous(slot)]];
      const bend = fabric.bend(track, from, to);
      if (bend) bends.set(side, bend);
      origins.set(side, {
        carrier: tracks[track].carrier,
        from: fabric.startOn(track, from),
        to: fabric.endOn(track, to),
      });
    }
    cells[side++] = numbers[corners[slot]];
  }
  const packed = (sets: Map<string, number[]>): Map<string, Int32Array> =>
    new Map(Array.from(sets, ([name, members]) => [name, Int32Array.from(members)]));
  const straight: Mesh = {
    shape: 'triangle',
    dimension: 2,
    vertexCount: coordinates.length / 2,
    cellCount: fabric.triangleCount,
    vertices: Float64Array.from(coordinates),
    cells,
    regions: packed(regions),
    sides: packed(sides),
    points: new Map(Array.from(old.points, ([name, members]) => [name, members.map((vertex) => numbers[vertex])])),
  };
  const { curves } = withBends(straight, bends);
  return curves ? { ...straight, curves: { ...curves, origins } } : straight;
}
