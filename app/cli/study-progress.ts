import { TimeLeft } from '../../sim-core/studies/time-left.ts';
import { describeCount } from '../../sim-core/base/text/limits.ts';
import { printLines, StatusLine } from './terminal.ts';

const BAR_WIDTH = 24;
/** Milliseconds between lines where there is no terminal, as in a CI log. */
const LOG_EVERY = 10_000;

/** A bar with the time left, on standard error. */
export class StudyProgress {
  private readonly line = new StatusLine();
  private readonly timeLeft = new TimeLeft();
  private logDue = process.stderr.isTTY ? Infinity : performance.now() + LOG_EVERY;

  show(done: number, total: number, remark: string): void {
    const now = performance.now();
    const left = this.timeLeft.describe(done, total, now);
    const text = (): string => {
      const bar = '#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '-');
      return [`[${bar}] ${describeCount(done)} of ${describeCount(total)}`, left, remark]
        .filter(Boolean)
        .join(', ');
    };
    this.line.show(text);
    if (now < this.logDue) return;
    this.logDue = now + LOG_EVERY;
    printLines(process.stderr, [text()]);
  }

  clear(): void {
    this.line.clear();
  }
}
