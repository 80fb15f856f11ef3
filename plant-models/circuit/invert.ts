import * as mathjs from 'mathjs';

export type Matrix = number[][];
type Inverse = (matrix: Matrix) => Matrix;

// mathjs exports its factories, but its type declarations leave them out.
type Factories = { createInv(dependencies: object): Inverse };

export function buildMatrix(size: number, entry: (row: number, column: number) => number): Matrix {
  const matrix: Matrix = [];
  for (let row = 0; row < size; row++) {
    matrix.push([]);
    for (let column = 0; column < size; column++) matrix[row].push(entry(row, column));
  }
  return matrix;
}

/** mathjs's inverse on plain numbers. Its own dependencies would double the start-up time of a short run. */
const inv = (mathjs as unknown as Factories).createInv({
  typed: (_name: string, signatures: Record<string, Inverse>) => signatures['Array | Matrix'],
  matrix: null,
  addScalar: (a: number, b: number) => a + b,
  divideScalar: (a: number, b: number) => a / b,
  multiply: (a: number, b: number) => a * b,
  unaryMinus: (a: number) => -a,
  abs: Math.abs,
  det: ([[a, b], [c, d]]: Matrix) => a * d - b * c,
  identity: (size: number) => buildMatrix(size, (row, column) => (row === column ? 1 : 0)),
});

/** Rows are scaled alike first, since pivoting is misled when milliohms and megohms meet. */
export function invert(matrix: Matrix): Matrix {
  const scales = matrix.map((row) => 1 / row.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0));
  const inverse = inv(buildMatrix(matrix.length, (row, column) => matrix[row][column] * scales[row]));
  return buildMatrix(matrix.length, (row, column) => inverse[row][column] * scales[column]);
}
