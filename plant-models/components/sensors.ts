import { wrapAngle } from './machines/back-emf.ts';
import type { HallDisturbance } from './setup.ts';

/** Sensor A is high for half a turn from this electrical angle. Each sensor's lag is added to it. */
const RISING_EDGE = Math.PI / 6;

export function hallEdges(lags: number[]): number[] {
  return lags.flatMap((lag) => [RISING_EDGE + lag, RISING_EDGE + lag + Math.PI]);
}

export function hallLevels(lags: number[], angle: number): number {
  return lags.reduce(
    (levels, lag, sensor) => levels | (Number(wrapAngle(angle - RISING_EDGE - lag) < Math.PI) << sensor),
    0,
  );
}

export function disturbedLevels(disturbances: HallDisturbance[], levels: number, time: number): number {
  for (let i = 0; i < disturbances.length; i++) levels = disturbances[i].apply(levels, time);
  return levels;
}

export function nextDisturbance(disturbances: HallDisturbance[], time: number): number {
  return Math.min(...disturbances.map((disturbance) => disturbance.nextChange?.(time) ?? Infinity));
}

/** Channel A in bit 0 and B in bit 1. Going forward, A leads. */
const QUADRATURE = [0b01, 0b11, 0b10, 0b00];
const INDEX = 0b100;

/** `counts` edges make a shaft turn. The index is high for the first count of each turn. */
export function encoderLevels(count: number, counts: number): number {
  const place = ((count % counts) + counts) % counts;
  return QUADRATURE[place % 4] | (place === 0 ? INDEX : 0);
}
