import { cubicExcursion, firstCrossing, newCubic, shiftCubic } from '../../plant-models/cubic.ts';
import { Stateful } from '../base/state.ts';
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

/** Looks ahead along the plant's step for the instant at which its output will change. */
export class Comparator extends Stateful {
  protected readonly state = {
    high: false,
    /** The input from `origin` on, for `length` seconds. */
    input: newCubic(),
    origin: 0,
    length: 0,
    /** The filter's output at `origin`. At power-on it starts settled. */
    filtered: 0,
    /** `due`, counted from `origin` to keep its precision. */
    crossing: Infinity,
  };

  /** The signal, if the input is only that or its negative. Otherwise -1. */
  readonly soleSignal: number;

  /** `pin` is the one that it feeds. */
  constructor(
    private readonly design: ComparatorDesign,
    readonly pin: number,
  ) {
    super();
    const [{ signal, weight }, ...more] = design.terms;
    const isSole = design.filter === 0 && more.length === 0 && Math.abs(weight) === 1;
    this.soleSignal = isSole ? signal : -1;
  }

  get high(): boolean {
    return this.state.high;
  }

  /** When the output changes next; Infinity if not within the step. */
  get due(): number {
    return this.state.origin + this.state.crossing;
  }

  /** The value of the sole signal at which the output changes next, and from which side. */
  get threshold(): number {
    const { terms, rise, fall } = this.design;
    return terms[0].weight * (this.state.high ? fall : rise);
  }

  get waitsForRise(): boolean {
    return this.design.terms[0].weight > 0 !== this.state.high;
  }

  /** Takes up a new step of the plant. */
  lookAhead(waveforms: Waveforms): void {
    if (this.design.filter > 0 || this.mayChange(waveforms)) this.follow(waveforms);
    else this.rest();
  }

  /** Takes up a step in which it is known not to change. */
  rest(): void {
    this.state.crossing = Infinity;
  }

  /** Makes the change that is due. */
  flip(): void {
    const { design } = this;
    const { crossing } = this.state;
    if (design.filter > 0)
      this.state.filtered = lowPassAt(this.state.input, this.state.filtered, design.filter, crossing);
    shiftCubic(this.state.input, crossing);
    this.state.origin += crossing;
    this.state.length -= crossing;
    this.state.high = !this.state.high;
    this.search();
  }

  /** A cheap bound, which spares most steps the search. */
  private mayChange(waveforms: Waveforms): boolean {
    const { terms, rise, fall } = this.design;
    let start = 0;
    let bound = 0;
    for (let i = 0; i < terms.length; i++) {
      const cubic = waveforms.cubic(terms[i].signal);
      start += terms[i].weight * cubic[0];
      bound += Math.abs(terms[i].weight) * cubicExcursion(cubic, waveforms.length);
    }
    return bound > (this.state.high ? start - fall : rise - start);
  }

  private follow(waveforms: Waveforms): void {
    const { input } = this.state;
    const { terms, filter } = this.design;
    const { origin } = waveforms;
    if (filter > 0)
      this.state.filtered = lowPassAt(input, this.state.filtered, filter, origin - this.state.origin);
    input[0] = input[1] = input[2] = input[3] = 0;
    for (let i = 0; i < terms.length; i++) {
      const { weight } = terms[i];
      const cubic = waveforms.cubic(terms[i].signal);
      for (let power = 0; power < 4; power++) input[power] += weight * cubic[power];
    }
    if (origin === 0) this.state.filtered = input[0];
    this.state.origin = origin;
    this.state.length = waveforms.length;
    this.search();
  }

  private search(): void {
    const { rise, fall, filter } = this.design;
    const level = this.state.high ? fall : rise;
    const direction = this.state.high ? -1 : 1;
    this.state.crossing =
      filter > 0
        ? lowPassCrossing(this.state.input, this.state.filtered, filter, this.state.length, level, direction)
        : firstCrossing(this.state.input, this.state.length, level, direction);
  }
}
