import { SharedCode } from '@x/linalg/internal';
import { LANES, ROW_BYTES } from './format.js';
import { kernelsBase64 } from './kernels.generated.js';
import type { Tape } from './recorder.js';

/** Both ends of a tape. Each gets a run of cells, whose numbers follow one another from `numbers[at]` on. */
export interface Feed {
  readonly count: number;
  write(first: number, end: number, numbers: Float64Array, at: number): void;
  read(first: number, end: number, numbers: Float64Array, at: number): void;
}

/** The inputs and outputs of one round of cells stay in the second-level cache. */
const ROUND_BYTES = 2 ** 18;
/** But a round has enough batches to share. */
const FEWEST_BATCHES = 4;
/** In operations: what repays handing a part to another thread, and what repays waking one. */
const PART_COST = 1e5;
const SHARED_COST = 2e7;

const aligned = (bytes: number): number => ROW_BYTES * Math.ceil(bytes / ROW_BYTES);

class Player {
  private readonly memory = SharedCode.memory(2 ** 22);
  private readonly code = new SharedCode(SharedCode.compile(kernelsBase64), this.memory);
  private numbers = new Float64Array(this.memory.buffer);
  private integers = new Int32Array(this.memory.buffer);
  private loaded: Tape | undefined;

  /** While the threads play one round, this one first reads the last round's outputs and writes the next one's inputs. */
  play(tape: Tape, feed: Feed): void {
    const { tables, code, registerBytes, cost } = tape;
    const [inputBytes, outputBytes] = [8 * tape.inputCount, 8 * tape.outputCount];
    const batches = Math.max(FEWEST_BATCHES, Math.floor(ROUND_BYTES / (LANES * (inputBytes + outputBytes))));
    const cells = LANES * batches;
    const roundBytes = cells * (inputBytes + outputBytes);
    const codeEnd = tables.byteLength + code.byteLength;
    const registers = aligned(codeEnd) + 2 * roundBytes;
    this.load(tape, registers + SharedCode.MOST_THREADS * registerBytes);

    const rounds = Math.ceil(feed.count / cells);
    const endOf = (round: number): number => Math.min(feed.count, (round + 1) * cells);
    const inputsOf = (round: number): number => aligned(codeEnd) + (round & 1) * roundBytes;
    const outputsOf = (round: number): number => inputsOf(round) + cells * inputBytes;
    const attend = (round: number): void => {
      const [last, next] = [round - 1, round + 1];
      if (last >= 0) feed.read(last * cells, endOf(last), this.numbers, outputsOf(last) / 8);
      if (next < rounds) feed.write(next * cells, endOf(next), this.numbers, inputsOf(next) / 8);
    };
    const isShared = cost * feed.count >= SHARED_COST;
    const batchesPerPart = isShared ? Math.ceil(PART_COST / (LANES * cost)) : batches;
    attend(-1);
    for (let round = 0; round < rounds; round++) {
      const filled = Math.ceil((endOf(round) - round * cells) / LANES);
      this.code.runPartsBeside(
        () => attend(round),
        'play',
        Math.ceil(filled / batchesPerPart),
        ...[batchesPerPart, filled, tables.byteLength, codeEnd - 4 * tape.outputCount, registers, registerBytes],
        ...[inputsOf(round), inputBytes, outputsOf(round), outputBytes],
      );
    }
    attend(rounds);
  }

  private load(tape: Tape, bytes: number): void {
    if (bytes > this.numbers.byteLength) {
      this.memory.grow(Math.ceil((bytes - this.numbers.byteLength) / 2 ** 16));
      this.numbers = new Float64Array(this.memory.buffer);
      this.integers = new Int32Array(this.memory.buffer);
    }
    if (this.loaded === tape) return;
    this.numbers.set(tape.tables);
    this.integers.set(tape.code, 2 * tape.tables.length);
    this.loaded = tape;
  }
}

let player: Player | undefined;

/** Outputs are read in the order of the cells, so the number of threads changes no sum. The feed must play no tape itself. */
export function play(tape: Tape, feed: Feed): void {
  (player ??= new Player()).play(tape, feed);
}
