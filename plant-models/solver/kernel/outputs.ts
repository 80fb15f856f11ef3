import { widenRange } from '../../cubic.ts';
import { ACCOUNTS, MOST_OUTPUTS } from '../records.ts';
import { circuit } from './circuit.ts';
import { numberAt, setNumber, totals } from './memory.ts';
import { netlist } from './netlist.ts';
import type { Variable } from './variable.ts';

// The outputs over the trial step: their cubics, their peaks, and their threshold windows.

class Trial {
  /** Counts them. */
  number: f64 = 0;
  length: f64 = 0;
}
const trial = changetype<Trial>(memory.data(offsetof<Trial>()));

/** A trial step of this length has been solved. */
export function renewOutputs(length: f64): void {
  trial.number++;
  trial.length = length;
}

/** With its excursion. */
function outputOf(index: i32): Variable {
  const output = circuit.trial.output(index);
  if (output.knownUntil < trial.number) {
    output.knownUntil = trial.number;
    output.writeTo(output.value);
    output.value.bound(trial.length);
  }
  return output.value;
}

export function outputAddress(output: i32): usize {
  return changetype<usize>(outputOf(output));
}

const range = new Float64Array(2);

/** Takes in the trial step's first `length` seconds. */
export function raisePeaks(length: f64): void {
  for (let entry = netlist.peaks; entry; entry = entry!.next) {
    const peak = numberAt(totals, ACCOUNTS + entry.peak);
    const output = outputOf(entry.output);
    if (!(abs(output.c0) + output.excursion > peak)) continue;
    range[0] = -peak;
    range[1] = peak;
    widenRange(output.asCubic(), length, range);
    setNumber(totals, ACCOUNTS + entry.peak, max(-range[0], range[1]));
  }
}

/** Most steps stay within all windows, and whoever set them then need not look. They outlast the netlist. */
class Window {
  low: f64 = 0;
  high: f64 = 0;
  output: i32 = 0;
  isSet: bool = false;
  isCrossed: bool = false;
  next: Window | null = null;
}

const WINDOW_SIZE = (i32(offsetof<Window>()) + 7) & ~7;
const windows = memory.data(MOST_OUTPUTS * WINDOW_SIZE);
/** Points to the first of those that are set. */
const firstWindow = memory.data(4);

function windowOf(output: i32): Window {
  return changetype<Window>(windows + output * WINDOW_SIZE);
}

export function setThresholdWindow(output: i32, low: f64, high: f64): void {
  const window = windowOf(output);
  window.low = low;
  window.high = high;
  if (window.isSet) return;
  window.isSet = true;
  window.output = output;
  window.next = load<Window | null>(firstWindow);
  store<Window>(firstWindow, window);
}

export function findCrossings(length: f64): i32 {
  let any = 0;
  for (let window = load<Window | null>(firstWindow); window; window = window!.next) {
    const output = outputOf(window.output);
    window.isCrossed =
      (output.c0 + output.excursion >= window.high && output.crossing(length, window.high, 1) < Infinity) ||
      (output.c0 - output.excursion <= window.low && output.crossing(length, window.low, -1) < Infinity);
    any |= i32(window.isCrossed);
  }
  return any;
}

export function crosses(output: i32): i32 {
  return i32(windowOf(output).isCrossed);
}
