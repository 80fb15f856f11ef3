import { newCubic, widenRange } from '../cubic.ts';
import { Output, OUTPUTS } from '../solver/numbering.ts';
import { Wave } from '../wave.ts';
import { torque } from './air-gap.ts';
import { circuit } from './circuit.ts';
import { peaks } from './memory.ts';
import { angle, speed } from './shaft.ts';
import { ea, eb, ec, ia, ib, ic, link } from './variables.ts';

const WAVE_SIZE = i32(offsetof<Wave>());
const derived = memory.data(OUTPUTS * WAVE_SIZE);
/** One bit for each of them that holds the planned piece. */
const known = memory.data(4);

export function forgetOutputs(): void {
  store<i32>(known, 0);
}

/** Over the planned piece. The temperature is not the kernel's to know. */
export function waveOf(output: Output): Wave {
  switch (output) {
    case Output.ia:
      return ia;
    case Output.ib:
      return ib;
    case Output.ic:
      return ic;
    case Output.ea:
      return ea;
    case Output.eb:
      return eb;
    case Output.ec:
      return ec;
    case Output.vbus:
      return link;
    case Output.speed:
      return speed;
    case Output.angle:
      return angle;
    case Output.torque:
      return torque;
    case Output.isupply:
      return circuit.supplyCurrent();
  }
  const wave = changetype<Wave>(derived + output * WAVE_SIZE);
  if (load<i32>(known) & (1 << output)) return wave;
  circuit.planned.output(output).writeTo(wave);
  store<i32>(known, load<i32>(known) | (1 << output));
  return wave;
}

const cubic = newCubic();
const range = new Float64Array(2);

function peakOf(wave: Wave, length: f64, peak: f64): f64 {
  return abs(wave.c0) + wave.reachOver(length) > peak ? exactPeak(wave, length, peak) : peak;
}

function exactPeak(wave: Wave, length: f64, peak: f64): f64 {
  range[0] = -peak;
  range[1] = peak;
  wave.copyTo(cubic);
  widenRange(cubic, length, range);
  return max(-range[0], range[1]);
}

export function raisePeaks(length: f64): void {
  peaks.phase = peakOf(ic, length, peakOf(ib, length, peakOf(ia, length, peaks.phase)));
  peaks.link = peakOf(waveOf(Output.ibus), length, peaks.link);
}
