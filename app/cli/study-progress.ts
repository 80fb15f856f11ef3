import { describeTimeLeft } from '../../sim-core/studies/time-left.ts';
import { describeCount } from '../../sim-core/text/limits.ts';
import { StatusLine } from './status-line.ts';
import { printLines } from './terminal.ts';

const BAR_WIDTH = 24;
/** Milliseconds between lines where there is no terminal, as in a CI log. */
const LOG_EVERY = 10_000;

/** A bar with the time left, on standard error. */
export class StudyProgress {
  private readonly line = new StatusLine();
  private readonly began = performance.now();
  private logDue = process.stderr.isTTY ? Infinity : this.began + LOG_EVERY;

  /** `resumed` runs were done before this process began, and say nothing of its speed. */
  constructor(private readonly resumed = 0) {}

  show(done: number, total: number, remark: string): void {
    const now = performance.now();
    const text = (): string => {
      const bar = '#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '-');
      const left = describeTimeLeft((now - this.began) / 1000, done - this.resumed, total - done);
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
