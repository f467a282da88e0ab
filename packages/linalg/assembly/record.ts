// A record holds consecutive columns of a triangular factor in the order that the solves read them:
//   header   the numbers of columns and of rows (i32 each)
//   labels   the unknown of each row (i32), padded to an even count
//   groups   of four columns: their 4 × 4 triangle by rows, then the rows below in pairs, column by column
//   singles  for each column left over: its diagonal, then the rows below in pairs that start at an even row
//   trailer  the record's length in bytes, for the backward solve
// Diagonal entries are stored inverted.

function pair(entry: usize, rowStep: usize, complete: bool): v128 {
  return f64x2(load<f64>(entry), complete ? load<f64>(entry + rowStep) : 0);
}

/** Writes a lower trapezoid as a record and returns its end. Swapping the two steps writes rows of U as columns. */
export function writeRecord(
  record: usize,
  corner: usize,
  rowStep: usize,
  columnStep: usize,
  rows: i32,
  columns: i32,
  labels: usize,
  unitDiagonal: bool,
): usize {
  store<i32>(record, columns);
  store<i32>(record, rows, 4);
  for (let i: usize = 0; i < usize(rows) << 2; i += 8) store<i64>(record + i, load<i64>(labels + i), 8);
  let target = record + 8 + (usize((rows + 1) & ~1) << 2);
  let column = 0;
  for (; column + 4 <= columns; column += 4) {
    let entry = corner + usize(column) * (rowStep + columnStep);
    for (let i: usize = 0; i < 4; i++, entry += rowStep, target += 8) {
      for (let j: usize = 0; j < i; j++, target += 8) store<f64>(target, load<f64>(entry + j * columnStep));
      store<f64>(target, unitDiagonal ? 1 : 1 / load<f64>(entry + i * columnStep));
    }
    for (let row = column + 4; row < rows; row += 2, entry += 2 * rowStep, target += 64) {
      const complete = row + 1 < rows;
      v128.store(target, pair(entry, rowStep, complete));
      v128.store(target, pair(entry + columnStep, rowStep, complete), 16);
      v128.store(target, pair(entry + 2 * columnStep, rowStep, complete), 32);
      v128.store(target, pair(entry + 3 * columnStep, rowStep, complete), 48);
    }
  }
  for (; column < columns; column++) {
    let entry = corner + usize(column) * (rowStep + columnStep);
    store<f64>(target, unitDiagonal ? 1 : 1 / load<f64>(entry));
    target += 8;
    if (!(column & 1)) {
      store<f64>(target, 0);
      target += 8;
    }
    for (let row = column + 1; row < rows; row++, target += 8) {
      entry += rowStep;
      store<f64>(target, load<f64>(entry));
    }
    if (rows & 1) {
      store<f64>(target, 0);
      target += 8;
    }
  }
  store<i32>(target, i32(target + 8 - record));
  return target + 8;
}
