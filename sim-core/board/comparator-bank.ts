import { Comparator, type ComparatorDesign, type ComparatorState } from './comparator.ts';
import type { Waveforms } from './waveforms.ts';

/**
 * All of a board's comparators. Those that watch one signal with no filter have the plant fence it between their
 * thresholds, and look at a piece only if it leaves the fence.
 */
export class ComparatorBank {
  /** When the first of them changes; Infinity if not within the piece. */
  due = Infinity;
  private readonly all: Comparator[] = [];
  private readonly fenced: Comparator[] = [];
  private readonly others: Comparator[] = [];

  constructor(
    private readonly waveforms: Waveforms,
    private readonly shortcuts: boolean,
  ) {}

  add(design: ComparatorDesign, pin: number): Comparator {
    const comparator = new Comparator(design, pin);
    this.all.push(comparator);
    if (this.shortcuts && comparator.soleSignal >= 0) {
      this.fenced.push(comparator);
      this.moveFence(comparator.soleSignal);
    } else this.others.push(comparator);
    return comparator;
  }

  /** Takes up a new piece of the plant. */
  lookAhead(): void {
    const { fenced, others, waveforms } = this;
    const escaped = fenced.length > 0 ? waveforms.escapes() : 0;
    if (escaped === 0 && others.length === 0 && this.due === Infinity) return;
    for (let i = 0; i < fenced.length; i++) {
      if ((escaped >> fenced[i].soleSignal) & 1) fenced[i].lookAhead(waveforms);
      else fenced[i].rest();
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
    if (this.shortcuts && comparator.soleSignal >= 0) this.moveFence(comparator.soleSignal);
    this.schedule();
    return comparator;
  }

  save(): ComparatorState[] {
    return this.all.map((comparator) => comparator.save());
  }

  restore(states: readonly ComparatorState[]): void {
    this.all.forEach((comparator, i) => comparator.restore(states[i]));
    for (const { soleSignal } of this.fenced) this.moveFence(soleSignal);
    this.schedule();
  }

  private moveFence(signal: number): void {
    const { fenced } = this;
    let low = -Infinity;
    let high = Infinity;
    for (let i = 0; i < fenced.length; i++) {
      if (fenced[i].soleSignal !== signal) continue;
      const { threshold, waitsForRise } = fenced[i];
      if (waitsForRise) high = Math.min(high, threshold);
      else low = Math.max(low, threshold);
    }
    this.waveforms.setFence(signal, low, high);
  }

  private schedule(): void {
    const { all } = this;
    let due = Infinity;
    for (let i = 0; i < all.length; i++) if (all[i].due < due) due = all[i].due;
    this.due = due;
  }
}
