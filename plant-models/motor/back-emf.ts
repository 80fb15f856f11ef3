import type { MotorParameters } from '../parameters.ts';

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
}

export const SINE_AMPLITUDE = 1 / Math.sqrt(3);
const SINE: EmfShape = { corners: [], at: (angle) => SINE_AMPLITUDE * Math.sin(angle) };

function tableShape(table: number[]): EmfShape {
  const step = TURN / table.length;
  const point = (place: number): number => table[(place + table.length) % table.length];
  const unscaled = (angle: number): number => {
    const position = wrapAngle(angle) / step;
    const place = Math.floor(position);
    return point(place) + (position - place) * (point(place + 1) - point(place));
  };
  const corners = table.flatMap((value, place) =>
    point(place - 1) + point(place + 1) === 2 * value
      ? []
      : [0, 1, 2].map((phase) => wrapAngle(place * step + phase * PHASE_LAG)),
  );
  const peak = corners.reduce(
    (most, angle) => Math.max(most, Math.abs(unscaled(angle) - unscaled(angle - PHASE_LAG))),
    0,
  );
  return { corners, at: (angle) => (peak > 0 ? unscaled(angle) / peak : 0) };
}

export function emfShape({ shape, table }: Pick<MotorParameters, 'shape' | 'table'>): EmfShape {
  if (shape === 'sine') return SINE;
  return tableShape(shape === 'table' && table ? table : TRAPEZOID);
}
