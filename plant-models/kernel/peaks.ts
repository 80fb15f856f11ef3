import { newCubic, widenRange } from '../cubic.ts';
import { Output } from '../solver/numbering.ts';
import { peaks } from './memory.ts';
import { waveOf } from './outputs.ts';
import { ia, ib, ic } from './variables.ts';
import type { Wave } from './wave.ts';

const cubic = newCubic();
const range = new Float64Array(2);

/** Takes in the planned piece's first `length` seconds. */
export function raisePeaks(length: f64): void {
  if (mayPass(ia, peaks.phase)) peaks.phase = peakOf(ia, length, peaks.phase);
  if (mayPass(ib, peaks.phase)) peaks.phase = peakOf(ib, length, peaks.phase);
  if (mayPass(ic, peaks.phase)) peaks.phase = peakOf(ic, length, peaks.phase);
  const link = waveOf(Output.ibus);
  if (mayPass(link, peaks.link)) peaks.link = peakOf(link, length, peaks.link);
}

function mayPass(wave: Wave, peak: f64): bool {
  return abs(wave.c0) + wave.reach > peak;
}

function peakOf(wave: Wave, length: f64, peak: f64): f64 {
  range[0] = -peak;
  range[1] = peak;
  wave.copyTo(cubic);
  widenRange(cubic, length, range);
  return max(-range[0], range[1]);
}
