import { InputError } from '../base/input-error.ts';
import { EVENT_KINDS, type EventKind } from '../base/run-event.ts';
import { didYouMean } from '../base/suggest.ts';
import { truth } from './expression/logic.ts';
import { syntaxText, type Syntax } from './expression/syntax.ts';
import { commensurable, describeUnit, isPlain, termUnit } from './expression/term-unit.ts';
import { constant, isBareZero, isScalar, type Scalar, type Term } from './expression/term.ts';
import { seconds, Tracker, type Tracking, type Window } from './tracker.ts';
import type { Watch } from './watch.ts';

const camelCase = (kind: string): string =>
  kind.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

export const EVENT_NAMES = new Map<string, EventKind>(
  EVENT_KINDS.flatMap((kind) => [[camelCase(kind), kind] as const, [kind, kind] as const]),
);

export interface Measure {
  /** Its arguments before the window, for messages. */
  parameters: string;
  /** True if it takes no window. */
  instant?: boolean;
  create(call: Call): Term;
}

/** A measure whose one argument is a signal. */
export function signalMeasure(create: (call: Call, waveform: Term) => Term): Measure {
  return { parameters: 'signal', create: (call) => create(call, call.term()) };
}

/** Something that happens at instants: an event, a text's arrival, or a condition becoming true. */
export type Occurrence = { name: string } & ({ condition: Term } | { events: EventKind; text?: string });

/** What a call needs of the expression around it. */
export interface CallContext {
  watch: Watch;
  /** The run's length in seconds. */
  duration: number;
  /** See Tracker. */
  running: boolean;
  /** Why the rotor's angle is not the phase of the signals that it looks at, if it is not. */
  outOfStep: string | undefined;
  compileArgument(syntax: Syntax): Term;
  isName(name: string): boolean;
}

const isTime = (term: Term): boolean =>
  isScalar(term) && (isBareZero(term) || commensurable(term.unit, termUnit('s')));

/** A measure as it stands in an expression. Each reader takes the next argument. */
export class Call {
  private next = 0;
  private readonly compiled: Term[] = [];
  private written: Window | undefined;

  constructor(
    private readonly syntax: Syntax & { type: 'call' },
    private readonly usage: string,
    readonly context: CallContext,
  ) {}

  get remaining(): number {
    return this.syntax.operands.length - this.next;
  }

  term(): Term {
    const term = this.peek();
    this.next++;
    return term;
  }

  /** A term that is one number, such as a target. */
  scalar(role: string): Scalar {
    const text = syntaxText(this.argument());
    const term = this.term();
    if (isScalar(term)) return term;
    throw new InputError(`The ${role} must be one value, but ${text} changes. Take at(${text}, TIME).`);
  }

  /** A term that is a time. */
  time(): Scalar {
    const text = syntaxText(this.argument());
    const term = this.term();
    if (isScalar(term) && isTime(term)) {
      if (term.form === 'constant' && term.value() < 0) throw new InputError(`${text} is before the run.`);
      return term;
    }
    if (term.form === 'constant' && isPlain(term.unit)) {
      throw new InputError(`${text} is ambiguous without a unit. Write it like "${text} ms".`);
    }
    const what = isScalar(term) ? describeUnit(term.unit) : 'a signal';
    throw new InputError(`${text} is ${what}, not a time. Write ${this.usage}.`);
  }

  condition(): Term {
    return truth(this.term());
  }

  occurrence(): Occurrence {
    const syntax = this.argument();
    const name = syntaxText(syntax);
    const events = EVENT_NAMES.get(name);
    if (events) {
      this.next++;
      return { name, events };
    }
    if (syntax.type === 'call' && syntax.name === 'received') {
      const received = new Call(syntax, 'received("text") here, with no window', this.context);
      const text = received.text();
      received.finish();
      this.next++;
      return { name, events: 'serial', text };
    }
    const word = syntax.type === 'text' ? syntax.text : name;
    const suggestion =
      syntax.type !== 'operator' && !this.context.isName(word) && didYouMean(word, EVENT_NAMES.keys());
    if (suggestion && syntax.type === 'text')
      throw new InputError(`Write an event without quotes.${suggestion}`);
    if (suggestion && syntax.type === 'name') throw new InputError(`"${word}" is not an event.${suggestion}`);
    return { name, condition: this.condition() };
  }

  text(): string {
    const syntax = this.argument();
    if (syntax.type !== 'text' || syntax.text === '') throw new InputError(`Write ${this.usage}.`);
    this.next++;
    return syntax.text;
  }

  /** Reads the next argument only if it passes `test`. */
  optional(test: (term: Term) => boolean): Term | undefined {
    return this.remaining > 0 && test(this.peek()) ? this.term() : undefined;
  }

  /** Whether the next argument is a time, and so begins the window. */
  atWindow(): boolean {
    if (this.remaining === 0) return true;
    const syntax = this.argument();
    const isEvent =
      syntax.type === 'name' && (EVENT_NAMES.has(syntax.name) || !this.context.isName(syntax.name));
    const isText = syntax.type === 'call' && syntax.name === 'received';
    return !isEvent && !isText && isTime(this.peek());
  }

  /** Reads the rest of the arguments. */
  window(): Window {
    if (!this.written) {
      const [from, to] = [0, 1].map(() => (this.remaining > 0 ? this.time() : undefined));
      if (from?.form === 'constant' && to?.form === 'constant' && from.value() >= to.value()) {
        throw new InputError(`The window from ${seconds(from.value())} to ${seconds(to.value())} is empty.`);
      }
      this.written = { from, to };
    }
    return this.written;
  }

  /** A signal that the measure needs without its being written. */
  signal(name: string): Term {
    return this.context.compileArgument({ type: 'name', name });
  }

  track(tracking: Tracking): Scalar {
    const { watch, running } = this.context;
    const { unit, logical = false, waveform, accumulator } = tracking;
    const { from, to } = this.boundsOf(tracking.window ?? this.window());
    if (waveform && from.form === 'constant' && waveform.knownAt > from.value()) {
      throw new InputError(
        `It uses a measure that is known only at ${seconds(waveform.knownAt)}, after its own window has begun ` +
          `at ${seconds(from.value())}. A run is measured as it goes: end that measure sooner, or give a fixed value.`,
      );
    }
    const tracker = new Tracker(
      syntaxText(this.syntax),
      tracking,
      { from, to },
      watch.latest,
      this.context.duration,
      running,
    );
    watch.add(tracker);
    return {
      form: 'measured',
      unit,
      logical,
      knownAt: to.form === 'constant' && !accumulator.decided && !running ? to.value() : 0,
      size: 1,
      value: () => tracker.value(),
      explain: () => tracker.explain(),
    };
  }

  /** Asked once the run is over: why the result may mislead, as the rest of a sentence that names the measure. */
  note(code: string, doubt: () => string | undefined): void {
    this.context.watch.notes.push(() => {
      const text = doubt();
      if (text === undefined) return undefined;
      const time = this.boundsOf(this.window()).from.value();
      return { time, kind: 'note', code, message: `${syntaxText(this.syntax)} ${text}` };
    });
  }

  /** Refuses arguments that the measure did not read. */
  finish(): void {
    if (this.remaining > 0) throw new InputError(`It has too many arguments. Write ${this.usage}.`);
  }

  private boundsOf({ from, to }: Window): Required<Window> {
    // A run that is watched live may go on past its duration.
    const end = this.context.running ? Infinity : this.context.duration;
    return { from: from ?? constant(0, termUnit('s')), to: to ?? constant(end, termUnit('s')) };
  }

  private argument(): Syntax {
    if (this.remaining === 0) throw new InputError(`It needs more arguments. Write ${this.usage}.`);
    return this.syntax.operands[this.next];
  }

  private peek(): Term {
    return (this.compiled[this.next] ??= this.context.compileArgument(this.argument()));
  }
}
