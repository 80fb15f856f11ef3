import { buildMatrix, invert, type Matrix } from './invert.ts';

/**
 * A collocation scheme meets the state equation at three instants of the piece: the roots of
 * τ³ - sum·τ² + pairs·τ - product. `error` is the largest size of that polynomial's integral.
 */
interface Scheme {
  sum: number;
  pairs: number;
  product: number;
  error: number;
}

/** Start, middle and end. The slope is exact at the start, so a piece that is cut early errs least. */
const LOBATTO: Scheme = { sum: 1.5, pairs: 0.5, product: 0, error: 1 / 64 };
/** Radau IIA, which damps transients that are much faster than the piece. */
const RADAU: Scheme = { sum: 1.8, pairs: 0.9, product: 0.1, error: 0.0068 };
/** Lobatto serves for pieces of up to this many of the shortest time constant. */
const STIFF = 2;

/** A bound on the eigenvalues' size for a passive circuit, whatever the units of its states. */
function fastestRate(a: Matrix): number {
  return Math.max(
    ...a.map((row, i) => row.reduce((sum, entry, j) => sum + Math.sqrt(Math.abs(entry * a[j][i])), 0)),
  );
}

/**
 * For y' = A·y + f(s), y(0) = 0, with f a cubic: the linear map from f to the cubic y over one piece.
 */
export class Collocation {
  /** For each pair of states, 3 × 3 weights from f's three lower coefficients to y's three upper ones. */
  readonly gains: Float64Array;
  /** What f's cubic coefficient adds to its three lower ones. */
  readonly folds: Float64Array;
  /** From the defect A·y₃ + f₃ to each state's largest error in the piece. */
  readonly errorGains: Float64Array;
  /** For each state, the share of its slope at the start that lasts through the piece. */
  readonly persistence: Float64Array;

  constructor(
    a: Matrix,
    readonly length: number,
  ) {
    const n = a.length;
    const { sum, pairs, product, error } = fastestRate(a) * length > STIFF ? RADAU : LOBATTO;

    // Matches the powers of τ = s/length in y' - A·y - f = -defect · (the scheme's polynomial).
    const coupling = [
      [0, 0, -product],
      [-1, 0, pairs],
      [0, -1, -sum],
    ];
    const inverse = invert(
      buildMatrix(3 * n, (row, column) => {
        const coupled = coupling[row % 3][column % 3] * a[Math.floor(row / 3)][Math.floor(column / 3)];
        return coupled * length + (row === column ? (row % 3) + 1 : 0);
      }),
    );
    const scales = [1 / (length * length), 1 / length, 1, length, length * length];
    this.gains = new Float64Array(9 * n * n);
    for (let row = 0; row < 3 * n; row++) {
      for (let column = 0; column < 3 * n; column++) {
        const block = Math.floor(row / 3) * n + Math.floor(column / 3);
        const scale = scales[2 + (column % 3) - (row % 3)];
        this.gains[9 * block + 3 * (row % 3) + (column % 3)] = inverse[row][column] * scale;
      }
    }
    this.folds = Float64Array.of(product * length ** 3, -pairs * length ** 2, sum * length);

    // A fast mode does not integrate the defect. This filter makes its error equal its unresolved amplitude.
    const memory = (RADAU.error / RADAU.product) * length;
    const filter = invert(buildMatrix(n, (i, j) => (i === j ? 1 : 0) - memory * a[i][j]));
    this.errorGains = new Float64Array(filter.flat().map((entry) => entry * error * length ** 4));
    this.persistence = new Float64Array(a.map((row, i) => 1 / (1 + (Math.abs(row[i]) * length) / 3)));
  }
}
