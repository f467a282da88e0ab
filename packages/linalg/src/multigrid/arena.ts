import { SharedCode } from '../threads/shared-code.js';
import { kernelModule, type Kernels } from './kernels.js';

const PAGE_BYTES = 2 ** 16;
const FIRST_BYTES = 2 ** 24;
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;
/** A larger arena lives only as long as a solver that uses it. */
const MOST_KEPT_BYTES = 2 ** 28;
/** An adaptive cycle alternates between two matrices. */
const ARENAS = 2;
const CACHE_LINE = 64;

interface ArrayType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
}

/** A WebAssembly memory that holds one hierarchy at a time. The kernels know an array by its `byteOffset`. */
export class Arena {
  readonly code: SharedCode<Kernels>;
  tenant: symbol | undefined;
  private readonly memory = SharedCode.memory(FIRST_BYTES);
  private used = 0;

  constructor() {
    this.code = new SharedCode(kernelModule(), this.memory);
  }

  get bytes(): number {
    return this.memory.buffer.byteLength;
  }

  /** Its contents are arbitrary. */
  allocate<View>(type: ArrayType<View>, length: number): View {
    const start = this.used;
    const end = start + CACHE_LINE * Math.ceil((length * type.BYTES_PER_ELEMENT) / CACHE_LINE);
    if (end > MOST_BYTES) throw new RangeError('The matrix is too large: its multigrid levels need more than 4 GiB.');
    if (end > this.bytes) this.memory.grow(Math.ceil((end - this.bytes) / PAGE_BYTES));
    this.used = end;
    return new type(this.memory.buffer, start, length);
  }

  zeros(length: number): Float64Array {
    return this.allocate(Float64Array, length).fill(0);
  }

  /** Frees what `use` allocates. */
  borrow<Result>(use: () => Result): Result {
    const { used } = this;
    const result = use();
    this.used = used;
    return result;
  }

  /** Lets the other threads touch the next `bytes` during an errand that allocates nothing. */
  touchDuring(errand: () => void, bytes: number, parts: number): void {
    this.borrow(() => {
      const stop = this.allocate(Int32Array, 1).fill(0);
      const { byteOffset } = this.allocate(Uint8Array, bytes);
      const runAndStop = (): void => {
        try {
          errand();
        } finally {
          Atomics.store(stop, 0, 1);
        }
      };
      this.code.runPartsBeside(runAndStop, 'touch', parts, parts, byteOffset, bytes, stop.byteOffset);
    });
  }

  clear(): void {
    this.used = 0;
    this.tenant = undefined;
  }
}

interface Lease {
  readonly arena: WeakRef<Arena>;
  /** Keeps a small arena alive. */
  readonly kept: Arena | undefined;
  readonly pattern: WeakRef<object>;
}

/** The one used longest ago comes first. */
let leases: Lease[] = [];
const collected = new FinalizationRegistry(() => SharedCode.release());

/** An empty arena. A matrix displaces one of its own pattern, which it most likely succeeds, or else the oldest. */
export function vacateArena(pattern: object): Arena {
  leases = leases.filter(({ arena }) => arena.deref());
  const lease = leases.find((each) => each.pattern.deref() === pattern) ?? leases.at(-ARENAS);
  let arena = lease?.arena.deref();
  if (!arena) collected.register((arena = new Arena()), undefined);
  arena.clear();
  renewLease(arena, pattern);
  return arena;
}

export function renewLease(arena: Arena, pattern: object): void {
  leases = leases.filter((lease) => lease.arena.deref() !== arena);
  const kept = arena.bytes <= MOST_KEPT_BYTES ? arena : undefined;
  leases.push({ arena: new WeakRef(arena), kept, pattern: new WeakRef(pattern) });
}
