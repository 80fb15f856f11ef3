/** The error allowed in one piece, as a share of the link voltage or of the recent winding currents. */
export const TOLERANCE = 2e-5;

/** A piece is planned with one of these lengths, from a femtosecond to a millisecond, so that its matrices can be cached. */
export const STEP_LENGTHS = Float64Array.from({ length: 41 }, (_, level) => 2 ** (level - 50));
const TOP_LEVEL = STEP_LENGTHS.length - 1;
/** 15 µs. Beyond it, plans grow by no more than two levels at a time. */
const USUAL_LEVEL = 34;

/** The error grows with the fourth power of the length. */
const ERROR_PER_LEVEL = 16;
/** After this many pieces in a row that were cut in their first half, plans become shorter. */
const PATIENCE = 32;

/** The level to try after one whose error was this many times too large. */
export function finerLevel(level: number, error: number): number {
  let finer = level - 1;
  for (let left = error / ERROR_PER_LEVEL; left > 1 && finer > 0; left /= ERROR_PER_LEVEL) finer--;
  return finer;
}

export interface StepState {
  level: number;
  earlyCuts: number;
}

/** Plans follow the length that pieces really get: planning far beyond the next gate edge only adds error. */
export class StepControl implements StepState {
  level = USUAL_LEVEL;
  earlyCuts = 0;

  /** After a piece that was planned at `level` with this error, and lasted `elapsed`. */
  learn(level: number, error: number, elapsed: number): void {
    const length = STEP_LENGTHS[level];
    this.earlyCuts = 2 * elapsed < length ? this.earlyCuts + 1 : 0;
    if (elapsed >= length) {
      const most = Math.min(Math.max(level + 2, USUAL_LEVEL), TOP_LEVEL);
      this.level = level;
      for (let next = 1.5 * error * ERROR_PER_LEVEL; next < 1 && this.level < most; next *= ERROR_PER_LEVEL)
        this.level++;
    } else if (this.earlyCuts >= PATIENCE) {
      this.earlyCuts = 0;
      this.level = Math.max(level - 1, 0);
    } else {
      this.level = level;
    }
  }

  save(): StepState {
    return { level: this.level, earlyCuts: this.earlyCuts };
  }
}
