/** Milliseconds of steady work before a guess is worth giving. */
const SETTLING = 1000;

/** Guesses the time left from the pace since the first run ended, which leaves out the workers' start. */
export class TimeLeft {
  private first: { done: number; now: number } | undefined;

  /** `now` is in milliseconds. Empty while it is too early to say. */
  describe(done: number, total: number, now: number): string {
    this.first ??= { done, now };
    const [elapsed, since] = [now - this.first.now, done - this.first.done];
    if (elapsed < SETTLING || since === 0 || done >= total) return '';
    const seconds = Math.ceil((elapsed / 1000 / since) * (total - done));
    const minutes = Math.round(seconds / 60);
    if (seconds < 100) return `${seconds} s left`;
    return minutes < 100 ? `${minutes} min left` : `${Math.floor(minutes / 60)} h ${minutes % 60} min left`;
  }
}
