import { cubicAt, newCubic, type Cubic } from '../../../plant-models/cubic.ts';
import { setLevel, tick, type Waveform } from './term.ts';

/** A curve that is no cubic is cut into cubics this close to it, relative to its size. */
const FIT_TOLERANCE = 1e-7;
const MOST_HALVINGS = 10;
const SHORTEST_FIT = 1e-9;

const isLevel = (c: Cubic): boolean => c[1] === 0 && c[2] === 0 && c[3] === 0;

// Lobatto's points: a cubic through them has the integral of any polynomial up to the fifth degree.
const NEAR = (1 - Math.sqrt(0.2)) / 2;
const FAR = 1 - NEAR;

/** Any smooth function of two waveforms, or any function at all of two stepped ones. */
export function fittedWaveform(apply: (a: number, b: number) => number, a: Waveform, b: Waveform): Waveform {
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

  return (stretch, out) => {
    a(stretch, left);
    b(stretch, right);
    setLevel(out, apply(left[0], right[0]));
    let length = stretch.end - stretch.start;
    if (length <= tick(stretch.start) || (isLevel(left) && isLevel(right))) return;
    const allowed = FIT_TOLERANCE * fit(length, out);
    for (let halvings = 0; halvings < MOST_HALVINGS && length > SHORTEST_FIT; halvings++) {
      if (!(Math.max(misfit(out, length / 2), misfit(out, length / 8)) > allowed)) break;
      fit((length /= 2), out);
      stretch.end = stretch.start + length;
    }
  };
}
