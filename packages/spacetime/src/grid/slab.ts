import type { Problem } from '@x/fem';
import { interpolationMap, Semidiscretisation, Transfer } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { grow, overlay } from '@x/mesh/internal';
import type { Track } from '../run.js';
import { StageSystem } from '../scheme/stage-system.js';
import { stagesOf } from '../stages.js';

type Interpolation = ReturnType<typeof interpolationMap>;

/** All that the steps on one mesh share. Each part is made when it is first needed. */
export class Slab {
  readonly mesh: Mesh;
  readonly depths: Uint8Array;
  private readonly spaces: Semidiscretisation[] = [];
  private readonly maps: Interpolation[] = [];
  private readonly systems = new Map<Track, StageSystem>();

  constructor(
    private readonly owner: Slabs,
    depths: Uint8Array,
  ) {
    ({ mesh: this.mesh, depths: this.depths } = grow(owner.root, depths));
  }

  /** Both spaces integrate alike, or the difference of their rules would pass for an error in time. */
  space(isHigh: boolean): Semidiscretisation {
    const { problem, isChecked } = this.owner;
    const options = { enrichment: Number(isHigh), quadratureEnrichment: Number(isChecked) };
    return (this.spaces[Number(isHigh)] ??= new Semidiscretisation(problem, this.mesh, options));
  }

  system(track: Track): StageSystem {
    const system =
      this.systems.get(track) ??
      new StageSystem(this.space(track.isHigh), track.rule, () => this.owner.factorisations++);
    this.systems.set(track, system);
    return system;
  }

  /** Interpolates one state, or the stages of a step, from the other space. */
  into(isHigh: boolean, flat: Float64Array): Float64Array {
    const [from, to] = [this.space(!isHigh), this.space(isHigh)];
    const map = (this.maps[Number(isHigh)] ??= interpolationMap(from, to));
    const result = new Float64Array((flat.length / from.size) * to.size);
    stagesOf(result, to.size).forEach((out, i) => map(flat.subarray(i * from.size, (i + 1) * from.size), out));
    return result;
  }
}

/** A sweep needs a slab and the one before it. */
const KEPT = 2;

/** The slabs of a run, of which only the latest are kept. The others are known by their depths, a byte per cell. */
export class Slabs {
  factorisations = 0;
  private readonly kept = new Map<Uint8Array, Slab>();
  private latest: { readonly from: Slab; readonly to: Slab; readonly transfers: Transfer[] } | undefined;

  constructor(
    readonly problem: Problem,
    readonly root: Mesh,
    /** Whether errors are estimated. */
    readonly isChecked: boolean,
  ) {}

  of(depths: Uint8Array): Slab {
    const slab = this.kept.get(depths) ?? new Slab(this, depths);
    this.kept.delete(depths);
    this.kept.set(depths, slab);
    for (const key of this.kept.keys()) if (this.kept.size > KEPT) this.kept.delete(key);
    return slab;
  }

  transfer(from: Slab, to: Slab, isHigh: boolean): Transfer {
    if (this.latest?.from !== from || this.latest.to !== to) this.latest = { from, to, transfers: [] };
    return (this.latest.transfers[Number(isHigh)] ??= new Transfer(
      from.space(isHigh),
      to.space(isHigh),
      overlay(from.depths, to.depths),
    ));
  }
}
