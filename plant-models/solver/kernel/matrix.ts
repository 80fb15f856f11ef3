import { plus, scaled } from './arithmetic.ts';
import { numberAt, reserve, scratch, setNumber } from './memory.ts';

/** What is left when terms cancel to this share of their size is rounding. */
export const CANCELLED = 1e-14;

const HEADER_SIZE = 16;

/** Dense, with its entries after it in memory, row by row. */
export class Matrix {
  rows: i32 = 0;
  columns: i32 = 0;
  /** Bytes. A row is padded with zeros to whole pairs. */
  rowSize: i32 = 0;

  row(row: i32): usize {
    return changetype<usize>(this) + HEADER_SIZE + row * this.rowSize;
  }

  at(row: i32, column: i32): f64 {
    return numberAt(this.row(row), column);
  }

  set(row: i32, column: i32, value: f64): void {
    setNumber(this.row(row), column, value);
  }

  add(row: i32, column: i32, value: f64): void {
    this.set(row, column, this.at(row, column) + value);
  }

  /**
   * Adds factor · (a row of `other`), from the column `first` on. Entries that cancel become exactly zero, which keeps
   * the equations sparse.
   */
  addRow(row: i32, factor: f64, other: Matrix, otherRow: i32, first: i32 = 0): void {
    if (factor === 0) return;
    const to = this.row(row);
    const from = other.row(otherRow);
    for (let at = 16 * (first >> 1), end = this.rowSize; at < end; at += 16) {
      const part = scaled(factor, v128.load(from + at));
      const sum = plus(v128.load(to + at), part);
      v128.store(to + at, v128.andnot(sum, f64x2.le(f64x2.abs(sum), scaled(2 * CANCELLED, f64x2.abs(part)))));
    }
  }

  /** Adds factor · (a row of `left`) · `right`. */
  addProduct(row: i32, factor: f64, left: Matrix, leftRow: i32, right: Matrix): void {
    for (let k = 0; k < left.columns; k++) this.addRow(row, factor * left.at(leftRow, k), right, k);
  }

  setIdentity(): Matrix {
    for (let row = 0; row < this.rows; row++)
      for (let column = 0; column < this.columns; column++) this.set(row, column, row === column ? 1 : 0);
    return this;
  }

  scaleRow(row: i32, factor: f64): void {
    for (let column = 0; column < this.columns; column++)
      this.set(row, column, factor * this.at(row, column));
  }

  swapRows(row: i32, other: i32): void {
    for (let column = 0; column < this.columns; column++) {
      const kept = this.at(row, column);
      this.set(row, column, this.at(other, column));
      this.set(other, column, kept);
    }
  }

  largestIn(row: i32): f64 {
    let largest: f64 = 0;
    for (let column = 0; column < this.columns; column++) largest = max(largest, abs(this.at(row, column)));
    return largest;
  }
}

function rowSizeOf(columns: i32): i32 {
  return 16 * ((columns + 1) >> 1);
}

function shaped(address: usize, rows: i32, columns: i32): Matrix {
  const matrix = changetype<Matrix>(address);
  matrix.rows = rows;
  matrix.columns = columns;
  matrix.rowSize = rowSizeOf(columns);
  return matrix;
}

/** Zeros, in the scratch room. */
export function newMatrix(rows: i32, columns: i32): Matrix {
  return shaped(scratch(HEADER_SIZE + rows * rowSizeOf(columns)), rows, columns);
}

/** Zeros, among the equations. */
export function lastingMatrix(rows: i32, columns: i32): Matrix {
  return shaped(reserve(HEADER_SIZE + rows * rowSizeOf(columns)), rows, columns);
}

/** Gauss-Jordan elimination: `b` becomes a⁻¹·b, and `a` is spent. */
export function solve(a: Matrix, b: Matrix): Matrix {
  const size = a.rows;
  // Rows are scaled alike first, since pivoting is misled when milliohms and megohms meet.
  for (let row = 0; row < size; row++) scaleRows(a, b, row, 1 / a.largestIn(row));
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let row = column + 1; row < size; row++)
      if (abs(a.at(row, column)) > abs(a.at(pivot, column))) pivot = row;
    if (pivot !== column) {
      a.swapRows(pivot, column);
      b.swapRows(pivot, column);
    }
    scaleRows(a, b, column, 1 / a.at(column, column));
    for (let row = 0; row < size; row++) {
      if (row === column) continue;
      const factor = -a.at(row, column);
      a.addRow(row, factor, a, column, column);
      b.addRow(row, factor, b, column);
    }
  }
  return b;
}

function scaleRows(a: Matrix, b: Matrix, row: i32, factor: f64): void {
  a.scaleRow(row, factor);
  b.scaleRow(row, factor);
}
