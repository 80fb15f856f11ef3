import { Stateful } from '../base/state.ts';
import { Comparator, type ComparatorDesign } from './comparator.ts';
import type { Waveforms } from './waveforms.ts';

/**
 * All of a board's comparators. Those that watch one signal with no filter give the plant a window between their
 * thresholds, and look at a step only if the signal leaves it.
 */
export class ComparatorBank extends Stateful {
  /** When the first of them changes; Infinity if not within the step. */
  due = Infinity;
  private readonly all: Comparator[] = [];
  protected readonly state = this.all;
  private readonly windowed: Comparator[] = [];
  private readonly others: Comparator[] = [];

  constructor(
    private readonly waveforms: Waveforms,
    private readonly shortcuts: boolean,
  ) {
    super();
  }

  add(design: ComparatorDesign, pin: number): Comparator {
    const comparator = new Comparator(design, pin);
    this.all.push(comparator);
    if (this.shortcuts && comparator.soleSignal >= 0) {
      this.windowed.push(comparator);
      this.moveWindow(comparator.soleSignal);
    } else this.others.push(comparator);
    return comparator;
  }

  /** Takes up a new step of the plant. */
  lookAhead(): void {
    const { windowed, others, waveforms } = this;
    const crossed = windowed.length > 0 && waveforms.findCrossings();
    if (!crossed && others.length === 0 && this.due === Infinity) return;
    for (let i = 0; i < windowed.length; i++) {
      if (crossed && waveforms.mayCross(windowed[i].soleSignal)) windowed[i].lookAhead(waveforms);
      else windowed[i].rest();
    }
    for (let i = 0; i < others.length; i++) others[i].lookAhead(waveforms);
    this.schedule();
  }

  /** Makes the change that is due. */
  flip(): Comparator {
    let i = 0;
    while (this.all[i].due !== this.due) i++;
    const comparator = this.all[i];
    comparator.flip();
    if (this.shortcuts && comparator.soleSignal >= 0) this.moveWindow(comparator.soleSignal);
    this.schedule();
    return comparator;
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    for (const { soleSignal } of this.windowed) this.moveWindow(soleSignal);
    this.schedule();
  }

  private moveWindow(signal: number): void {
    const { windowed } = this;
    let low = -Infinity;
    let high = Infinity;
    for (let i = 0; i < windowed.length; i++) {
      if (windowed[i].soleSignal !== signal) continue;
      const { threshold, waitsForRise } = windowed[i];
      if (waitsForRise) high = Math.min(high, threshold);
      else low = Math.max(low, threshold);
    }
    this.waveforms.setWindow(signal, low, high);
  }

  private schedule(): void {
    const { all } = this;
    let due = Infinity;
    for (let i = 0; i < all.length; i++) if (all[i].due < due) due = all[i].due;
    this.due = due;
  }
}
