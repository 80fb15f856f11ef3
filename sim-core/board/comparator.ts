import { cubicReach, firstCrossing, newCubic, shiftCubic } from '../../plant-models/cubic.ts';
import { lowPassAt, lowPassCrossing } from './low-pass.ts';
import type { Waveforms } from './waveforms.ts';

export interface ComparatorDesign {
  /** The input is the weighted sum of these plant signals. */
  terms: { signal: number; weight: number }[];
  /** The output goes high above `rise`, and low again below `fall`. */
  rise: number;
  fall: number;
  /** The input filter's time constant in seconds; 0 for none. */
  filter: number;
}

export interface ComparatorState {
  high: boolean;
  input: number[];
  filtered: number;
  origin: number;
  length: number;
  crossing: number;
}

/** Looks ahead along the plant's step for the instant at which its output will change. */
export class Comparator {
  high = false;
  /** When the output changes next; Infinity if not within the step. */
  due = Infinity;
  /** The input from `origin` on, for `length` seconds. */
  private readonly input = newCubic();
  private origin = 0;
  private length = 0;
  /** The filter's output at `origin`. At power-on it starts settled. */
  private filtered = 0;
  /** `due`, counted from `origin` to keep its precision. */
  private crossing = Infinity;

  /** The signal, if the input is only that or its negative. Otherwise -1. */
  readonly soleSignal: number;

  /** `pin` is the one that it feeds. */
  constructor(
    private readonly design: ComparatorDesign,
    readonly pin: number,
  ) {
    const [{ signal, weight }, ...more] = design.terms;
    const isSole = design.filter === 0 && more.length === 0 && Math.abs(weight) === 1;
    this.soleSignal = isSole ? signal : -1;
  }

  /** The value of the sole signal at which the output changes next, and from which side. */
  get threshold(): number {
    const { terms, rise, fall } = this.design;
    return terms[0].weight * (this.high ? fall : rise);
  }

  get waitsForRise(): boolean {
    return this.design.terms[0].weight > 0 !== this.high;
  }

  /** Takes up a new step of the plant. */
  lookAhead(waveforms: Waveforms): void {
    if (this.design.filter > 0 || this.mayChange(waveforms)) this.follow(waveforms);
    else this.rest();
  }

  /** Takes up a step in which it is known not to change. */
  rest(): void {
    this.due = this.crossing = Infinity;
  }

  /** Makes the change that is due. */
  flip(): void {
    const { crossing, design } = this;
    if (design.filter > 0) this.filtered = lowPassAt(this.input, this.filtered, design.filter, crossing);
    shiftCubic(this.input, crossing);
    this.origin += crossing;
    this.length -= crossing;
    this.high = !this.high;
    this.search();
  }

  save(): ComparatorState {
    const { high, filtered, origin, length, crossing } = this;
    return { high, input: [...this.input], filtered, origin, length, crossing };
  }

  restore({ input, ...rest }: ComparatorState): void {
    Object.assign(this, rest);
    this.input.set(input);
    this.due = this.origin + this.crossing;
  }

  /** A cheap bound, which spares most steps the search. */
  private mayChange(waveforms: Waveforms): boolean {
    const { terms, rise, fall } = this.design;
    let start = 0;
    let bound = 0;
    for (let i = 0; i < terms.length; i++) {
      const cubic = waveforms.cubic(terms[i].signal);
      start += terms[i].weight * cubic[0];
      bound += Math.abs(terms[i].weight) * cubicReach(cubic, waveforms.length);
    }
    return bound > (this.high ? start - fall : rise - start);
  }

  private follow(waveforms: Waveforms): void {
    const { input } = this;
    const { terms, filter } = this.design;
    const { origin } = waveforms;
    if (filter > 0) this.filtered = lowPassAt(input, this.filtered, filter, origin - this.origin);
    input[0] = input[1] = input[2] = input[3] = 0;
    for (let i = 0; i < terms.length; i++) {
      const { weight } = terms[i];
      const cubic = waveforms.cubic(terms[i].signal);
      for (let power = 0; power < 4; power++) input[power] += weight * cubic[power];
    }
    if (origin === 0) this.filtered = input[0];
    this.origin = origin;
    this.length = waveforms.length;
    this.search();
  }

  private search(): void {
    const { rise, fall, filter } = this.design;
    const level = this.high ? fall : rise;
    const direction = this.high ? -1 : 1;
    this.crossing =
      filter > 0
        ? lowPassCrossing(this.input, this.filtered, filter, this.length, level, direction)
        : firstCrossing(this.input, this.length, level, direction);
    this.due = this.origin + this.crossing;
  }
}
