import type { Chip } from '../parts/module.ts';

const CODE = 'adc-coco-not-cleared';
const OPEN_POINT =
  'ADSCR was written while COCO was set, and COCO was then polled. Here the write clears it, but the data sheet (3.7.1) names only a read of the result';
const REMEDY = 'Read ADRL before each write to ADSCR.';

/** Follows the other reading of the data sheet, in which a write to ADSCR leaves COCO set, to see if it matters. */
export class StaleFlag {
  /** Whether COCO would still be set by a result that was never read, and the latest write that left it so. */
  stale = false;
  writtenBy = 0;
  /** The channel of that result. */
  channel = 0;
  /** In bus cycles, since that write: the first poll that COCO would have ended, and the true result. */
  polledAt = Infinity;
  completedAt = Infinity;

  reset(): void {
    this.stale = false;
    this.polledAt = this.completedAt = Infinity;
  }

  /** `previous` is the channel that was selected until now. */
  started(flagWasSet: boolean, previous: number, by: number): void {
    if (!this.stale) this.channel = previous;
    this.stale ||= flagWasSet;
    this.writtenBy = by;
    this.polledAt = this.completedAt = Infinity;
  }

  polledInVain(cycle: number): void {
    if (this.stale && cycle < this.polledAt) this.polledAt = cycle;
  }

  completed(cycle: number): void {
    if (cycle < this.completedAt) this.completedAt = cycle;
  }

  resultRead(chip: Chip, channel: number, cycle: number): void {
    const { polledAt, completedAt, writtenBy } = this;
    this.reset();
    if (polledAt === Infinity || completedAt === Infinity) return;
    // Without the wait, this read would have come sooner by as long as the wait took.
    const tooEarly = cycle - (completedAt - polledAt) < completedAt;
    if (tooEarly && channel !== this.channel) {
      const effect = 'a real chip may not wait, and give the result of the channel before';
      chip.warn(CODE, `${OPEN_POINT}: ${effect}. ${REMEDY}`, cycle, writtenBy);
    } else chip.note(CODE, `${OPEN_POINT}: a real chip may not wait. ${REMEDY}`, cycle, writtenBy);
  }
}
