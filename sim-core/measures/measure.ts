import type { Cubic } from '../../plant-models/cubic.ts';
import type { EventKind } from '../base/run-event.ts';
import type { TermUnit } from './expression/term-unit.ts';
import type { Explanation, Scalar, Stretch, Term } from './expression/term.ts';

/** Takes in a window of a run, in order, and keeps only what its result needs. All values are SI. */
export interface Accumulator {
  /** Everything that it remembers, so that it can be saved. */
  state: Record<string, number | string | Float64Array>;
  /** The waveform over a stretch, at whose start the cubic has its origin. It may change the cubic. */
  add?(cubic: Cubic, stretch: Stretch): void;
  /** Seconds. Only this much at the end of the window counts. */
  tail?: number;
  event?(time: number, value: number): void;
  /** True once nothing later in the window can change the result. */
  decided?(): boolean;
  /** For the window so far. NaN if there is none, and `explain` then says why. */
  result(from: number, to: number): number;
  explain?(from: number, to: number): Explanation;
}

/** The run's start and end unless given. */
export interface Window {
  from?: Scalar;
  to?: Scalar;
}

export interface Tracking {
  accumulator: Accumulator;
  unit: TermUnit;
  logical?: boolean;
  /** What the accumulator is given: a waveform, or the events of one kind. */
  waveform?: Term;
  events?: EventKind;
  /** In place of the window that was written. */
  window?: Window;
}

/** Something that happens at instants: an event, a text's arrival, or a condition becoming true. */
export type Occurrence = { name: string } & ({ condition: Term } | { events: EventKind; text?: string });

/** A measure as it stands in an expression. Each reader takes the next argument. */
export interface Call {
  /** The run's length in seconds. */
  readonly duration: number;
  /** Why the rotor's angle is not the phase of the signals that it looks at, if it is not. */
  readonly outOfStep: string | undefined;
  /** How many arguments are left. */
  readonly remaining: number;
  term(): Term;
  /** A term that is one number, such as a target. */
  scalar(role: string): Scalar;
  /** A term that is a time. */
  time(): Scalar;
  condition(): Term;
  occurrence(): Occurrence;
  text(): string;
  /** Reads the next argument only if it passes `test`. */
  optional(test: (term: Term) => boolean): Term | undefined;
  /** Whether the next argument is a time, and so begins the window. */
  atWindow(): boolean;
  /** Reads the rest of the arguments. */
  window(): Window;
  /** A signal that the measure needs without its being written. */
  signal(name: string): Term;
  track(tracking: Tracking): Scalar;
  /** Asked once the run is over: why the result may mislead, as the rest of a sentence that names the measure. */
  note(code: string, doubt: () => string | undefined): void;
}

export interface Measure {
  /** Its arguments before the window, for messages. */
  parameters: string;
  /** True if it takes no window. */
  instant?: boolean;
  create(call: Call): Term;
}
