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
 * For y' = A·y + f(s), y(0) = 0, with f a cubic: the linear map from f to the cubic y over one piece. For each
 * state, and within that for each input, it gives 4 × 4 gains: from each of f's four coefficients to y's three and
 * to y's largest error.
 */
export function collocate(a: Matrix, length: number): number[] {
  const n = a.length;
  const { sum, pairs, product, error } = fastestRate(a) * length > STIFF ? RADAU : LOBATTO;

  // Matches the powers of s/length in y' - A·y - f = -(A·y₃ + f₃) · (the scheme's polynomial).
  const coupling = [0, 0, -product, -1, 0, pairs, 0, -1, -sum];
  const inverse = invert(
    buildMatrix(3 * n, (row, column) => {
      const coupled = coupling[3 * (row % 3) + (column % 3)] * a[Math.floor(row / 3)][Math.floor(column / 3)];
      return coupled * length + (row === column ? (row % 3) + 1 : 0);
    }),
  );
  const powers = [1 / length ** 2, 1 / length, 1, length, length ** 2, length ** 3];
  const gain = (state: number, power: number, input: number, inputPower: number): number => {
    const row = inverse[3 * state + power - 1];
    const at = 3 * input;
    // At the three instants, f's cubic term equals a parabola.
    const unscaled =
      inputPower < 3 ? row[at + inputPower] : product * row[at] - pairs * row[at + 1] + sum * row[at + 2];
    return unscaled * powers[3 + inputPower - power];
  };

  // A fast mode does not integrate the defect A·y₃ + f₃. This filter makes its error its unresolved amplitude.
  const memory = (RADAU.error / RADAU.product) * length;
  const filter = invert(buildMatrix(n, (i, j) => (i === j ? 1 : 0) - memory * a[i][j]));
  const filtered = buildMatrix(n, (i, j) =>
    filter[i].reduce((total, entry, k) => total + entry * a[k][j], 0),
  );

  const gains: number[] = [];
  for (let state = 0; state < n; state++) {
    for (let input = 0; input < n; input++) {
      for (let inputPower = 0; inputPower < 4; inputPower++) {
        let defect = inputPower === 3 ? filter[state][input] : 0;
        for (let k = 0; k < n; k++) defect += filtered[state][k] * gain(k, 3, input, inputPower);
        for (let power = 1; power < 4; power++) gains.push(gain(state, power, input, inputPower));
        gains.push(defect * error * length ** 4);
      }
    }
  }
  return gains;
}
