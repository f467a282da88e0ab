/** The 5-point Laplacian on a side × side grid. */
export function laplacian(side) {
  const size = side * side;
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(5 * size - 4 * side);
  const values = new Float64Array(columns.length).fill(-1);
  for (let row = 0, count = 0; row < size; row++) {
    if (row >= side) columns[count++] = row - side;
    if (row % side > 0) columns[count++] = row - 1;
    values[count] = 4;
    columns[count++] = row;
    if (row % side < side - 1) columns[count++] = row + 1;
    if (row < size - side) columns[count++] = row + side;
    rowStart[row + 1] = count;
  }
  return { size, rowStart, columns, values };
}
