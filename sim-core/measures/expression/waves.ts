import { cubicReach, firstCrossing, newCubic, type Cubic } from '../../../plant-models/cubic.ts';
import type { Probe } from '../../simulation/observer.ts';
import { setLevel, tick, type Stretch, type Wave } from './term.ts';

const EQUALITY = 1e-12;

/**
 * Values this close are equal. Converting a unit costs the last bits, and an open phase carries some 1e-15 A of
 * rounding, which must not count as a current.
 */
export function equalityMargin(a: number, b: number): number {
  return EQUALITY * Math.max(Math.abs(a), Math.abs(b), 1);
}

/** Ends the stretch `delay` after its start, if that is sooner. */
function cut(stretch: Stretch, delay: number): void {
  const { start, end } = stretch;
  if (delay < end - start) stretch.end = Math.min(end, start + Math.max(delay, tick(start)));
}

function scaleCubic(c: Cubic, factor: number): void {
  c[0] *= factor;
  c[1] *= factor;
  c[2] *= factor;
  c[3] *= factor;
}

export function signalWave(probe: Probe, toSi: number): Wave {
  return (stretch, out) => {
    probe.cubicFrom(stretch.start, out);
    if (toSi !== 1) scaleCubic(out, toSi);
  };
}

export const timeWave: Wave = (stretch, out) => {
  setLevel(out, stretch.start);
  out[1] = 1;
};

/** a + sign · b. */
export function sumWave(a: Wave, b: Wave, sign: number): Wave {
  const other = newCubic();
  return (stretch, out) => {
    a(stretch, out);
    b(stretch, other);
    for (let i = 0; i < 4; i++) out[i] += sign * other[i];
  };
}

export function shiftedWave(a: Wave, offset: number): Wave {
  return (stretch, out) => {
    a(stretch, out);
    out[0] += offset;
  };
}

export function amplifiedWave(a: Wave, factor: number): Wave {
  return (stretch, out) => {
    a(stretch, out);
    scaleCubic(out, factor);
  };
}

/** a · level^power, where `level` is constant between its jumps and the power is 1 or -1. */
export function scaledWave(a: Wave, level: Wave, power: number): Wave {
  const factor = newCubic();
  return (stretch, out) => {
    a(stretch, out);
    level(stretch, factor);
    scaleCubic(out, power > 0 ? factor[0] : 1 / factor[0]);
  };
}

export function absWave(a: Wave): Wave {
  return (stretch, out) => {
    a(stretch, out);
    if ((out[0] || out[1] || out[2] || out[3]) < 0) scaleCubic(out, -1);
    const length = stretch.end - stretch.start;
    // Overshooting a little keeps rounding from undoing the crossing at the start of the next piece.
    if (cubicReach(out, length) > out[0]) cut(stretch, firstCrossing(out, length, -EQUALITY * out[0], -1));
  };
}

/** 1 while a > b. With `orEqual`, while a ≥ b. */
export function aboveWave(a: Wave, b: Wave, orEqual: boolean): Wave {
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
    if (cubicReach(gap, length) > side * gap[0])
      cut(stretch, firstCrossing(gap, length, -side * margin, -side));
  };
}

/** 1 while a = b, which for moving values is the instant at which they cross. */
export function equalWave(a: Wave, b: Wave): Wave {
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

/** `choice` is constant between its jumps. */
export function chosenWave(choice: Wave, ifTrue: Wave, ifFalse: Wave): Wave {
  return (stretch, out) => {
    choice(stretch, out);
    if (!Number.isNaN(out[0])) (out[0] === 0 ? ifFalse : ifTrue)(stretch, out);
  };
}

/** `and` (decisive 0) and `or` (decisive 1). One side can decide although the other is undefined. */
export function decidedWave(a: Wave, b: Wave, decisive: number): Wave {
  return (stretch, out) => {
    a(stretch, out);
    const first = out[0];
    if (first === decisive) return;
    b(stretch, out);
    if (out[0] !== decisive && Number.isNaN(first)) out[0] = NaN;
  };
}

export function invertedWave(a: Wave): Wave {
  return (stretch, out) => {
    a(stretch, out);
    out[0] = 1 - out[0];
  };
}

/** Undefined where it is negative, though a fitted curve may dip a little below a zero that it touches. */
export function unsignedWave(a: Wave): Wave {
  return (stretch, out) => {
    a(stretch, out);
    const length = stretch.end - stretch.start;
    const dip = -1e-3 * (Math.abs(out[0]) + cubicReach(out, length));
    if (firstCrossing(out, length, dip, -1) < Infinity) setLevel(out, NaN);
  };
}
