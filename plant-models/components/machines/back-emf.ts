import type { SynchronousMotor } from '../../parameters.ts';

export type BackEmf = Pick<SynchronousMotor, 'shape' | 'table'>;

export const TURN = 2 * Math.PI;
/** Phase B lags A by this electrical angle, and C lags B. */
export const PHASE_LAG = TURN / 3;

export const wrapAngle = (angle: number): number => angle - TURN * Math.floor(angle / TURN);

/** In steps of 30°. */
const TRAPEZOID = [0, 1, 1, 1, 1, 1, 0, -1, -1, -1, -1, -1];

/** Phase A's back-EMF over an electrical turn, scaled so that the peak between two terminals is 1. */
export interface EmfShape {
  /** The angles at which any phase's slope jumps. Between them a shape is a straight line, or it is the sine. */
  corners: number[];
  at(angle: number): number;
  /** Between two corners, for each phase: the line's first value and its slope, or the weights of sin θ and cos θ. */
  between(from: number, to: number): number[];
}

const LAGS = [0, PHASE_LAG, 2 * PHASE_LAG];
const SINE_AMPLITUDE = 1 / Math.sqrt(3);
const SINE: EmfShape = {
  corners: [],
  at: (angle) => SINE_AMPLITUDE * Math.sin(angle),
  between: () => LAGS.flatMap((lag) => [SINE_AMPLITUDE * Math.cos(lag), -SINE_AMPLITUDE * Math.sin(lag)]),
};

function tableShape(table: number[]): EmfShape {
  const step = TURN / table.length;
  const point = (place: number): number => table[(place + table.length) % table.length];
  const unscaled = (angle: number): number => {
    const position = wrapAngle(angle) / step;
    const place = Math.floor(position);
    return point(place) + (position - place) * (point(place + 1) - point(place));
  };
  const corners = table.flatMap((value, place) =>
    point(place - 1) + point(place + 1) === 2 * value ? [] : LAGS.map((lag) => wrapAngle(place * step + lag)),
  );
  const peak = corners.reduce(
    (most, angle) => Math.max(most, Math.abs(unscaled(angle) - unscaled(angle - PHASE_LAG))),
    0,
  );
  const at = (angle: number): number => (peak > 0 ? unscaled(angle) / peak : 0);
  const between = (from: number, to: number): number[] =>
    LAGS.flatMap((lag) => [at(from - lag), (at(to - lag) - at(from - lag)) / (to - from)]);
  return { corners, at, between };
}

export function emfShape({ shape, table }: BackEmf): EmfShape {
  if (shape === 'sine') return SINE;
  return tableShape(shape === 'table' && table ? table : TRAPEZOID);
}
