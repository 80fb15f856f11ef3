import { progress } from './memory.ts';

/** The error allowed in one piece, as a share of the link voltage or of the recent winding currents. */
export const TOLERANCE = 2e-5;

/** A piece is planned with one of this many lengths, from a femtosecond to a millisecond, so that its matrices can be cached. */
export const LEVELS = 81;
/** 15 µs. Beyond it, plans grow by no more than four times at once. */
export const USUAL_LEVEL = 68;

/** The error grows with the fourth power of the length. */
const ERROR_PER_LEVEL = 4.0;
/** After this many pieces in a row that were cut in their first half, plans become shorter. */
const PATIENCE = 32;

/** Each length is √2 times the one before. They are followed by their inverses. */
const lengths = memory.data(16 * LEVELS);
for (let level = 0; level < LEVELS; level++) {
  const length = reinterpret<f64>(i64((level >> 1) - 50 + 1023) << 52) * (level & 1 ? Math.SQRT2 : 1);
  store<f64>(lengths + 16 * level, length);
  store<f64>(lengths + 16 * level, 1 / length, 8);
}

export function stepLength(level: i32): f64 {
  return load<f64>(lengths + 16 * level);
}

/** One over the length. */
export function stepRate(level: i32): f64 {
  return load<f64>(lengths + 16 * level, 8);
}

/** The level to try after one whose error was this many times too large. */
export function finerLevel(level: i32, error: f64): i32 {
  let finer = level - 1;
  for (let left = error / ERROR_PER_LEVEL; left > 1 && finer > 0; left /= ERROR_PER_LEVEL) finer--;
  return finer;
}

/**
 * After a piece that was planned at `level` with this error, and lasted `elapsed`. Plans follow the length that
 * pieces really get: planning far beyond the next gate edge only adds error.
 */
export function learnLevel(level: i32, error: f64, elapsed: f64): void {
  const length = stepLength(level);
  progress.earlyCuts = 2 * elapsed < length ? progress.earlyCuts + 1 : 0;
  if (elapsed >= length) {
    const most = min(max(level + 4, USUAL_LEVEL), LEVELS - 1);
    for (let next = 1.5 * error * ERROR_PER_LEVEL; next < 1 && level < most; next *= ERROR_PER_LEVEL) level++;
  } else if (progress.earlyCuts >= PATIENCE) {
    progress.earlyCuts = 0;
    level = max(level - 1, 0);
  }
  progress.level = level;
}
