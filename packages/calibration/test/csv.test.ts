import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MeasurementTableError, readMeasurementTable } from '../src/index.js';

const read = (text: string) => readMeasurementTable(text, { required: ['x', 'y', 'value'], optional: ['sigma'] });
const numbersIn = (text: string) => read(text).rows.map(({ values }) => [values.x, values.y, values.value]);

test.each([
  'x,y,value\n0.5,-1,1.234\n2,0.0015,1000',
  '\ufeffx;y;value\r\n0,5;-1;1,234\r\n2;1,5E-03;1000\r\n',
  'x\ty\tvalue\r0,5\t−1\t1,234\r2\t0,0015\t1\u00a0000\r',
  '"x","y","value"\n"0,5","-1","1,234"\n"2","0,0015","1.000,0"',
  'sep=;\nx;y;value\n.5;-1;1.234\n+2;1.5e-3;1,000.0',
  '"Run 3" of x, y;;\n12.3.2024;;\n;;\n X (m) ;"Y\n[m]";\u00a0Value (K, mean);;\n;;;\n0,5;-1;1,234;;\n\n2;0,0015;1000;;\n;;;',
  'sensor,value,y,x,note\n"A, left",1.234,-1,0.5,"two\nlines"\n5" pipe,1000,0.0015,2,',
  'x, y, value\n0.5, -1, 1.234,\n2, 0.0015, 1000,',
])('reads %j', (text) => {
  expect(numbersIn(text)).toEqual([
    [0.5, -1, 1.234],
    [2, 0.0015, 1000],
  ]);
  expect(read(text).warnings).toEqual([]);
});

test('one cell can settle the decimal mark', () => {
  expect(numbersIn('x,y,value\n1,2,1.234')).toEqual([[1, 2, 1.234]]);
  expect(numbersIn('x;y;value\n1;0,125;1,234')).toEqual([[1, 0.125, 1.234]]);
  expect(numbersIn('x;y;value\n1;1.000,5;1.234')).toEqual([[1, 1000.5, 1234]]);
});

test('gives lines, units and optional columns', () => {
  expect(read('Title\n\nx [mm],y,value,Sigma,note\n1,2,3,4,"a\nb"\n\n5,6,7,8,')).toEqual({
    rows: [
      { line: 4, values: { x: 1, y: 2, value: 3, sigma: 4 } },
      { line: 7, values: { x: 5, y: 6, value: 7, sigma: 8 } },
    ],
    units: { x: 'mm' },
    warnings: [],
  });
});

test.each([
  ['x;y;value\n1;2;1,234', 2, 3, 'may be 1.234 or 1234'],
  ['x\ty\tvalue\n1\t2\t1.234', 2, 3, 'may be 1.234 or 1234'],
  ['x,y,value\n1,2,"1,234"', 2, 3, 'may be 1.234 or 1234'],
  ['x;y;value\n0,5;2;1.234', 2, 3, 'write 1,234 or 1234'],
  ['x;y;value\n0,5;2;3\n1;0.5;3', 3, 2, 'one decimal mark'],
  ['x,y,value\n0,5,2,3', 2, 4, 'semicolons'],
  ['x,y,value,,\n0,5,2,3,', 2, 4, 'semicolons'],
  ['x,y,value,note\n0,5,2,3,', 2, 5, 'semicolons'],
  ['x,y,value,X (m)\n1,2,3,4', 1, 4, 'Column 1 is called "x" too'],
  ['x;y;value\n1;2', 2, 3, 'ends after cell 2'],
  ['x;y;value\n1;2;3;4', 2, 4, 'has 4 cells'],
  ['x;y;value\n1;;3', 2, 2, '"y" is missing'],
  ['x;y;value\n1;2;n/a', 2, 3, '"n/a" is not a number'],
  ['x;y;value\n1;2;1 5', 2, 3, 'not a number'],
  ['x;y;value\n1;2;1e999', 2, 3, 'too large'],
  ['x;y;value\n1;2;3\n\nY;X;Value\n1;2;3', 4, 1, 'second header'],
  ['x;y;value;sigma\n1;2;3;4\n1;2;3;', 3, 4, 'every row, or in none'],
  ['1;2;3\nx;y;value\n1;2;3', 1, 1, 'above the header'],
  ['x;y;value;note\n1;2;3;"a\n4;5;6;b"', 2, 4, 'quotation mark'],
  ['x;y;value\n1;2;3\n1;"2;3', 3, 2, 'quotation mark'],
  ['Title\nx;y;vlaue\n1;2;3', 2, 3, 'If "vlaue" is meant'],
  ['name;x;y;value\nA;1;2;3\nTotal;1;2;3', 3, 1, 'summary'],
  ['x;y;value\n;;', 1, 1, 'No rows'],
  ['', 1, 1, 'no column "x"'],
  ['x\0;\0', 1, 1, 'not plain text'],
])('refuses %j', (text, line, column, words) => {
  expect(() => read(text)).toThrow(expect.objectContaining({ line, column, message: expect.stringContaining(words) }));
});

test.each(['sigam', 'std', 'Error (K)', 'sigma_value', 'σ', ''])('warns that the column %j is ignored', (heading) => {
  expect(read(`x;y;value;${heading}\n1;2;3;4`).warnings).toEqual([expect.stringContaining('is ignored')]);
});

test('an empty optional column counts as absent', () => {
  const { rows, warnings } = read('x;y;value;sigma\n1;2;3;');
  expect([rows[0].values, warnings]).toEqual([{ x: 1, y: 2, value: 3 }, [expect.stringContaining('is empty')]]);
});

test('any numbers in any dialect come back exactly, or are called ambiguous', () => {
  const number = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    fc.integer({ min: -9999, max: 9999 }).map((n) => n / 1000),
  );
  const table = fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 3 });
  const property = fc.property(
    table,
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom('.', ','),
    (rows, delimiter, mark) => {
      const write = (x: number) => (mark === delimiter ? `"${x}"` : `${x}`).replace('.', mark);
      const text = [['x', 'y', 'value'], ...rows.map((row) => row.map(write))]
        .map((row) => row.join(delimiter))
        .join('\n');
      const marked = rows
        .flat()
        .map(String)
        .filter((cell) => cell.includes('.'));
      const unclear = marked.length > 0 && marked.every((cell) => /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell));
      if (unclear && delimiter + mark !== ',.') expect(() => read(text)).toThrow('may be');
      else expect(numbersIn(text)).toEqual(rows);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('every input ends in finite rows or in a MeasurementTableError', () => {
  const piece = fc.oneof(
    fc.constantFrom(...',;\t"\n\r.-e 01(\0', '1,234', '\n1;2;3', '\n1,2,3', 'x', 'sep='),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const start = fc.constantFrom('', 'sep=', 'x,y,value\n1,2,3', 'x;y;value\n1;2;3', 'x;y;value;sigma;note\n1;2;3;4;');
  const ends = new Set<string>();
  const property = fc.property(start, fc.array(piece, { maxLength: 8 }), (first, pieces) => {
    const text = first + pieces.join('');
    let numbers: number[][];
    try {
      numbers = numbersIn(text);
    } catch (error: any) {
      expect(error).toBeInstanceOf(MeasurementTableError);
      expect(error.line).toBeLessThanOrEqual(text.split(/\r\n|\r|\n/).length);
      return void ends.add('error');
    }
    expect(numbers.length > 0 && numbers.flat().every(Number.isFinite)).toBe(true);
    ends.add('rows');
  });
  fc.assert(property, { seed: 2, numRuns: 10000 });
  expect(ends.size).toBe(2);
});
