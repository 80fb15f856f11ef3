import {
  CROSSING_RESOLUTION,
  cubicAt,
  cubicReach,
  firstCrossing,
  newCubic,
  type Cubic,
} from '../../../plant-models/cubic.ts';
import type { Probe } from '../../simulation/observer.ts';
import { setLevel, type Wave } from './term.ts';

/** Values this close, relative to their size, are equal: converting a unit costs the last bits. */
export const EQUALITY = 1e-12;

/** A curve that is no cubic is cut into cubics this close to it, relative to its size. */
const FIT_TOLERANCE = 1e-7;
const MOST_HALVINGS = 10;
const SHORTEST_FIT = 1e-9;

/** The least time that surely moves the clock on from `time`. */
const tick = (time: number): number => Math.max(CROSSING_RESOLUTION, 2 * Number.EPSILON * time);

function after(start: number, delay: number, end: number): number {
  return Math.min(end, start + Math.max(delay, tick(start)));
}

function scaleCubic(c: Cubic, factor: number): void {
  for (let i = 0; i < 4; i++) c[i] *= factor;
}

const isLevel = (c: Cubic): boolean => c[1] === 0 && c[2] === 0 && c[3] === 0;

export function signalWave(probe: Probe, toSi: number): Wave {
  return (start, end, out) => {
    probe.cubicFrom(start, out);
    if (toSi !== 1) scaleCubic(out, toSi);
    return end;
  };
}

export const timeWave: Wave = (start, end, out) => {
  setLevel(out, start);
  out[1] = 1;
  return end;
};

/** a + sign · b. */
export function sumWave(a: Wave, b: Wave, sign: number): Wave {
  const other = newCubic();
  return (start, end, out) => {
    const until = b(start, a(start, end, out), other);
    for (let i = 0; i < 4; i++) out[i] += sign * other[i];
    return until;
  };
}

/** a · level^power, where `level` is constant between its jumps and the power is 1 or -1. */
export function scaledWave(a: Wave, level: Wave, power: number): Wave {
  const factor = newCubic();
  return (start, end, out) => {
    const until = level(start, a(start, end, out), factor);
    scaleCubic(out, power > 0 ? factor[0] : 1 / factor[0]);
    return until;
  };
}

/** Whether the cubic is above `threshold` at `start`, to `out`; returns the time at which that changes. */
function sideOf(c: Cubic, start: number, end: number, threshold: number, margin: number, out: Cubic): number {
  const above = c[0] > threshold;
  // Overshooting by the margin keeps rounding from undoing the crossing at the start of the next piece.
  const change = firstCrossing(
    c,
    end - start,
    above ? threshold - margin : threshold + margin,
    above ? -1 : 1,
  );
  setLevel(out, c[0] === c[0] ? Number(above) : NaN);
  return after(start, change, end);
}

export function absWave(a: Wave): Wave {
  const side = newCubic();
  return (start, end, out) => {
    const until = sideOf(out, start, a(start, end, out), 0, EQUALITY * Math.abs(out[0]), side);
    if (side[0] === 0) scaleCubic(out, -1);
    // Just past a crossing, or on one, rounding must not leave a magnitude negative.
    out[0] = Math.abs(out[0]);
    return until;
  };
}

/** 1 while a > b. With `orEqual`, while a ≥ b. */
export function aboveWave(a: Wave, b: Wave, orEqual: boolean): Wave {
  const [gap, other] = [newCubic(), newCubic()];
  return (start, end, out) => {
    const until = b(start, a(start, end, gap), other);
    const margin = EQUALITY * Math.max(Math.abs(gap[0]), Math.abs(other[0])) + Number.MIN_VALUE;
    for (let i = 0; i < 4; i++) gap[i] -= other[i];
    return sideOf(gap, start, until, orEqual ? -margin : margin, margin, out);
  };
}

/** 1 while a = b, which for moving values is the instant at which they cross. */
export function equalWave(a: Wave, b: Wave): Wave {
  const [gap, other] = [newCubic(), newCubic()];
  return (start, end, out) => {
    const until = b(start, a(start, end, gap), other);
    const rounding = EQUALITY * Math.max(Math.abs(gap[0]), Math.abs(other[0]));
    for (let i = 0; i < 4; i++) gap[i] -= other[i];
    const margin = rounding + 4 * tick(start) * Math.abs(gap[1]);
    const equal = Math.abs(gap[0]) <= margin;
    setLevel(out, gap[0] === gap[0] ? Number(equal) : NaN);
    const length = until - start;
    const change = equal
      ? Math.min(firstCrossing(gap, length, 2 * margin, 1), firstCrossing(gap, length, -2 * margin, -1))
      : firstCrossing(gap, length, 0, -Math.sign(gap[0]));
    return after(start, change, until);
  };
}

/** `choice` is constant between its jumps. */
export function chosenWave(choice: Wave, ifTrue: Wave, ifFalse: Wave): Wave {
  return (start, end, out) => {
    const until = choice(start, end, out);
    if (out[0] !== out[0]) return until;
    return (out[0] === 0 ? ifFalse : ifTrue)(start, until, out);
  };
}

/** Undefined where it is negative, though a fitted curve may dip a little below a zero that it touches. */
export function unsignedWave(a: Wave): Wave {
  return (start, end, out) => {
    const until = a(start, end, out);
    const dip = -1e-3 * (Math.abs(out[0]) + cubicReach(out, until - start));
    if (firstCrossing(out, until - start, dip, -1) < Infinity) setLevel(out, NaN);
    return until;
  };
}

// Lobatto's points: a cubic through them has the integral of any polynomial up to the fifth degree.
const NEAR = (1 - Math.sqrt(0.2)) / 2;
const FAR = 1 - NEAR;

/** Any smooth function of two waves, or any function at all of two stepped ones. */
export function appliedWave(apply: (a: number, b: number) => number, a: Wave, b: Wave): Wave {
  const [left, right] = [newCubic(), newCubic()];
  const at = (s: number): number => apply(cubicAt(left, s), cubicAt(right, s));

  /** Returns the curve's size. */
  function fit(length: number, out: Cubic): number {
    const s1 = NEAR * length;
    const s2 = FAR * length;
    const y0 = out[0];
    const y1 = at(s1);
    const y2 = at(s2);
    const y3 = at(length);
    const slope = (y1 - y0) / s1;
    const middleSlope = (y2 - y1) / (s2 - s1);
    const bend = (middleSlope - slope) / s2;
    out[3] = (((y3 - y2) / s1 - middleSlope) / s2 - bend) / length;
    out[2] = bend - out[3] * length;
    out[1] = slope - s1 * (bend - out[3] * s2);
    return Math.max(Math.abs(y0), Math.abs(y1), Math.abs(y2), Math.abs(y3));
  }

  const misfit = (out: Cubic, s: number): number => Math.abs(cubicAt(out, s) - at(s));

  return (start, end, out) => {
    const until = b(start, a(start, end, left), right);
    setLevel(out, apply(left[0], right[0]));
    let length = until - start;
    if (length <= tick(start) || (isLevel(left) && isLevel(right))) return until;
    const allowed = FIT_TOLERANCE * fit(length, out);
    let halvings = 0;
    while (halvings < MOST_HALVINGS && length > SHORTEST_FIT) {
      if (!(Math.max(misfit(out, length / 2), misfit(out, length / 8)) > allowed)) break;
      halvings++;
      fit((length /= 2), out);
    }
    return halvings === 0 ? until : start + length;
  };
}
