import { progress } from './memory.ts';

/** The error allowed in one step, as a share of the link voltage or of the recent winding currents. */
export const TOLERANCE = 2e-5;

/** A trial step has one of this many lengths, from a femtosecond to a millisecond, so that its matrices can be cached. */
export const SIZES = 81;
/** 15 µs. Beyond it, trial steps grow by no more than four times at once. */
export const USUAL_SIZE = 68;

/** The error grows with the fourth power of the length. */
const ERROR_PER_SIZE = 4.0;
/** After this many steps in a row that were cut in their first half, trial steps become shorter. */
const PATIENCE = 32;

/** Each length is √2 times the one before. They are followed by their inverses. */
const lengths = memory.data(16 * SIZES);
for (let size = 0; size < SIZES; size++) {
  const length = reinterpret<f64>(i64((size >> 1) - 50 + 1023) << 52) * (size & 1 ? Math.SQRT2 : 1);
  store<f64>(lengths + 16 * size, length);
  store<f64>(lengths + 16 * size, 1 / length, 8);
}

export function stepLength(size: i32): f64 {
  return load<f64>(lengths + 16 * size);
}

/** One over the length. */
export function stepRate(size: i32): f64 {
  return load<f64>(lengths + 16 * size, 8);
}

/** The step-size index to try after one whose error was this many times too large. */
export function finerSize(size: i32, error: f64): i32 {
  let finer = size - 1;
  for (let left = error / ERROR_PER_SIZE; left > 1 && finer > 0; left /= ERROR_PER_SIZE) finer--;
  return finer;
}

/**
 * After a step that was tried at `size` with this error, and lasted `elapsed`. Trial steps follow the length that
 * steps really get: solving far beyond the next gate edge only adds error.
 */
export function learnSize(size: i32, error: f64, elapsed: f64): void {
  const length = stepLength(size);
  progress.earlyCuts = 2 * elapsed < length ? progress.earlyCuts + 1 : 0;
  if (elapsed >= length) {
    const most = min(max(size + 4, USUAL_SIZE), SIZES - 1);
    for (let next = 1.5 * error * ERROR_PER_SIZE; next < 1 && size < most; next *= ERROR_PER_SIZE) size++;
  } else if (progress.earlyCuts >= PATIENCE) {
    progress.earlyCuts = 0;
    size = max(size - 1, 0);
  }
  progress.sizeIndex = size;
}
