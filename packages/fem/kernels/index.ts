// Plays a tape (see src/tape). Addresses are in bytes; those of tables count from 0, those of registers from the thread's.
import { Code, INSTRUCTION_INTEGERS, LANES, ROW_BYTES } from '../src/tape/format';
import { elementary } from './elementary';
import { arithmetic, onNumbers } from './pointwise';
import { product, scale } from './tables';

function execute(instruction: usize, registers: usize): void {
  const code = load<i32>(instruction);
  let out = registers + load<usize>(instruction, 8);
  const end = out + load<usize>(instruction, 4) * ROW_BYTES;
  let a = registers + load<usize>(instruction, 12);
  const aStep = load<usize>(instruction, 16);
  let b = load<usize>(instruction, 20);
  const bStep = load<usize>(instruction, 24);
  let c = load<usize>(instruction, 28);
  if (code <= Code.max) arithmetic(code, out, end, a, aStep, registers + b, bStep);
  else if (code <= Code.log) elementary(code, out, end, a, aStep, b);
  else if (code === Code.product) product(out, end, a, aStep, b, bStep, c > 0);
  else if (code === Code.scale) scale(out, end, a, aStep, b, bStep, c > 0);
  else if (code === Code.constant) for (; out < end; out += 16) v128.store(out, v128.load64_splat(b));
  else {
    const cStep = load<usize>(instruction, 32);
    for (b += registers, c += registers; out < end; out += ROW_BYTES, a += aStep, b += bStep, c += cStep) {
      for (let at: usize = 0; at < usize(ROW_BYTES); at += 8)
        store<f64>(out + at, onNumbers(code, load<f64>(a + at), load<f64>(b + at), load<f64>(c + at)));
    }
  }
}

/** From `bytes` of numbers for one cell after the other, to rows. */
function readInputs(inputs: usize, bytes: usize, row: usize): void {
  for (const end = inputs + bytes; inputs < end; inputs += 8, row += ROW_BYTES) {
    for (let at: usize = 0, from = inputs; at < usize(ROW_BYTES); at += 16, from += 2 * bytes)
      v128.store(row + at, f64x2(load<f64>(from), load<f64>(from + bytes)));
  }
}

/** And back, from the rows whose addresses are listed. */
function writeOutputs(outputs: usize, bytes: usize, list: usize, registers: usize): void {
  for (const end = outputs + bytes; outputs < end; outputs += 8, list += 4) {
    const row = registers + load<usize>(list);
    for (let at: usize = 0, to = outputs; at < usize(ROW_BYTES); at += 16, to += 2 * bytes) {
      store<f64>(to, load<f64>(row + at));
      store<f64>(to + bytes, load<f64>(row + at, 8));
    }
  }
}

/** The list of outputs follows the instructions. */
export function play(
  part: i32,
  thread: i32,
  batchesPerPart: i32,
  batches: i32,
  instructions: usize,
  outputList: usize,
  firstRegisters: usize,
  registerBytes: usize,
  inputs: usize,
  inputBytes: usize,
  outputs: usize,
  outputBytes: usize,
): void {
  const registers = firstRegisters + usize(thread) * registerBytes;
  for (let batch = part * batchesPerPart, end = min(batches, batch + batchesPerPart); batch < end; batch++) {
    readInputs(inputs + usize(batch * LANES) * inputBytes, inputBytes, registers);
    for (let at = instructions; at < outputList; at += 4 * INSTRUCTION_INTEGERS) execute(at, registers);
    writeOutputs(outputs + usize(batch * LANES) * outputBytes, outputBytes, outputList, registers);
  }
}
