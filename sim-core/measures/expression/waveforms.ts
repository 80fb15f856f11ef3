import { cubicExcursion, firstCrossing, newCubic, type Cubic } from '../../../plant-models/cubic.ts';
import type { Probe } from '../../base/observer.ts';
import { ROUNDING } from '../../base/units/quantity.ts';
import { setLevel, tick, type Stretch, type Waveform } from './term.ts';

/**
 * Values this close are equal. Converting a unit costs the last bits, and an open phase carries some 1e-15 A of
 * rounding, which must not count as a current.
 */
export function equalityMargin(a: number, b: number): number {
  return ROUNDING * Math.max(Math.abs(a), Math.abs(b), 1);
}

/** Ends the stretch `delay` after its start, if that is sooner. */
function cut(stretch: Stretch, delay: number): void {
  const { start, end } = stretch;
  if (delay < end - start) stretch.end = Math.min(end, start + Math.max(delay, tick(start)));
}

export function scaleCubic(c: Cubic, factor: number): void {
  c[0] *= factor;
  c[1] *= factor;
  c[2] *= factor;
  c[3] *= factor;
}

/** An open phase's rounding is no current, however it is then multiplied or integrated. */
export function signalWaveform(probe: Probe, toSi: number): Waveform {
  const floor = probe.group === 'plant' ? ROUNDING : 0;
  return (stretch, out) => {
    probe.cubicFrom(stretch.start, out);
    if (toSi !== 1) scaleCubic(out, toSi);
    const size = Math.abs(out[0]);
    if (size < floor && size + cubicExcursion(out, stretch.end - stretch.start) < floor) setLevel(out, 0);
  };
}

export const timeWaveform: Waveform = (stretch, out) => {
  setLevel(out, stretch.start);
  out[1] = 1;
};

const startsNegative = (c: Cubic): boolean => (c[0] || c[1] || c[2] || c[3]) < 0;

/**
 * Ends the stretch before `c`, which does not start negative, gets so. A crossing is located only to a tick, so
 * the last ticks before it are a stretch of their own: there `c` is made a line down to zero, and this returns true.
 */
function stopAtZero(stretch: Stretch, c: Cubic): boolean {
  if (!(cubicExcursion(c, stretch.end - stretch.start) > c[0])) return false;
  const delay = firstCrossing(c, stretch.end - stretch.start, 0, -1);
  const margin = 2 * tick(stretch.start);
  if (delay > 2 * margin) {
    cut(stretch, delay - margin);
    return false;
  }
  cut(stretch, delay);
  const length = stretch.end - stretch.start;
  setLevel(c, c[0]);
  c[1] = -c[0] / length;
  if (c[0] + c[1] * length < 0) c[1] *= 1 - Number.EPSILON;
  return true;
}

export function absWaveform(a: Waveform): Waveform {
  return (stretch, out) => {
    a(stretch, out);
    if (startsNegative(out)) scaleCubic(out, -1);
    stopAtZero(stretch, out);
  };
}

/** The greater (sign 1) or the lesser (-1) of two, which never passes the other. */
export function extremeWaveform(a: Waveform, b: Waveform, sign: number): Waveform {
  const [left, right, lead] = [newCubic(), newCubic(), newCubic()];
  return (stretch, out) => {
    a(stretch, left);
    b(stretch, right);
    for (let i = 0; i < 4; i++) lead[i] = sign * (left[i] - right[i]);
    if (Number.isNaN(lead[0])) return setLevel(out, NaN);
    const rightWins = startsNegative(lead);
    if (rightWins) scaleCubic(lead, -1);
    const winner = rightWins ? right : left;
    if (stopAtZero(stretch, lead)) setLevel(out, winner[0]);
    else for (let i = 0; i < 4; i++) out[i] = winner[i];
  };
}

/** 1 while a > b. With `orEqual`, while a ≥ b. */
export function aboveWaveform(a: Waveform, b: Waveform, orEqual: boolean): Waveform {
  const [gap, other] = [newCubic(), newCubic()];
  return (stretch, out) => {
    a(stretch, gap);
    b(stretch, other);
    const margin = equalityMargin(gap[0], other[0]);
    for (let i = 0; i < 4; i++) gap[i] -= other[i];
    gap[0] += orEqual ? margin : -margin;
    const side = gap[0] > 0 ? 1 : -1;
    setLevel(out, Number.isNaN(gap[0]) ? NaN : (1 + side) / 2);
    const length = stretch.end - stretch.start;
    if (cubicExcursion(gap, length) > side * gap[0])
      cut(stretch, firstCrossing(gap, length, -side * margin, -side));
  };
}

/** 1 while a = b, which for moving values is the instant at which they cross. */
export function equalWaveform(a: Waveform, b: Waveform): Waveform {
  const [gap, other] = [newCubic(), newCubic()];
  return (stretch, out) => {
    a(stretch, gap);
    b(stretch, other);
    const rounding = equalityMargin(gap[0], other[0]);
    for (let i = 0; i < 4; i++) gap[i] -= other[i];
    const margin = rounding + 4 * tick(stretch.start) * Math.abs(gap[1]);
    const length = stretch.end - stretch.start;
    if (Math.abs(gap[0]) <= margin) {
      setLevel(out, 1);
      cut(
        stretch,
        Math.min(firstCrossing(gap, length, 2 * margin, 1), firstCrossing(gap, length, -2 * margin, -1)),
      );
    } else {
      setLevel(out, Number.isNaN(gap[0]) ? NaN : 0);
      cut(stretch, firstCrossing(gap, length, 0, -Math.sign(gap[0])));
    }
  };
}

/** Undefined where it is negative, though a fitted curve may dip below a zero that it touches, and a choice comes a tick late. */
export function unsignedWaveform(a: Waveform): Waveform {
  return (stretch, out) => {
    a(stretch, out);
    const length = stretch.end - stretch.start;
    const late = 2 * tick(stretch.start) * Math.abs(out[1]);
    const dip = -1e-3 * (Math.abs(out[0]) + cubicExcursion(out, length)) - late - 2 * ROUNDING;
    if (firstCrossing(out, length, dip, -1) < Infinity) setLevel(out, NaN);
  };
}
