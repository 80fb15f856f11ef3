import type { RunEvent } from '../base/run-event.ts';
import type { Observer } from '../base/observer.ts';
import { HeldProbe, type ProbeFollower } from './probes.ts';

/** Seconds. */
export const USUAL_POLL = 5e-6;

export interface SeatOptions {
  /** Nothing later is handed over. */
  until?: number;
  /** Ends a span with every piece of the plant, even if no probe needs it. */
  everyPiece?: boolean;
  /** Called when one of the observer's probes jumps. */
  jumped?: () => void;
}

/** One observer, and how far it has been told. Its spans are cut for its own probes only. */
export class Seat implements ProbeFollower {
  readonly held: readonly HeldProbe[];
  readonly polled: readonly HeldProbe[];
  readonly followsPlant: boolean;
  readonly until: number;
  nextPoll = Infinity;
  /** Spans that end before this are of no concern to the observer. */
  quietUntil = 0;
  private readonly jumped: (() => void) | undefined;
  private readonly pollEvery: number;
  private polls = 0;

  constructor(
    readonly observer: Observer,
    public from: number,
    private readonly mayRest: boolean,
    { until = Infinity, everyPiece = false, jumped }: SeatOptions,
  ) {
    this.held = observer.probes.filter((probe) => probe instanceof HeldProbe);
    this.polled = this.held.filter(({ source }) => !source.listen);
    this.followsPlant = everyPiece || this.held.length < observer.probes.length;
    this.until = until;
    this.jumped = jumped;
    this.pollEvery = observer.pollEvery ?? USUAL_POLL;
    this.pollFrom(from);
  }

  /** Hands over the span up to `time`. */
  cut(time: number): void {
    const start = this.from;
    const end = time < this.until ? time : this.until;
    if (end <= start) return;
    this.from = end;
    this.observer.span(start, end);
    if (this.mayRest) this.quietUntil = Math.min(this.observer.quietUntil ?? 0, this.until);
  }

  /** As `cut`, unless the span is of no concern. */
  pass(time: number): void {
    if (time >= this.quietUntil) this.cut(time);
    else if (time > this.from) this.from = time;
  }

  beforeJump(time: number): void {
    this.pass(time);
    this.jumped?.();
  }

  poll(): void {
    for (let i = 0; i < this.polled.length; i++) this.polled[i].update(this.nextPoll);
    this.schedulePoll(this.polls + 1);
  }

  pollFrom(time: number): void {
    const polls = Math.round(time / this.pollEvery);
    this.schedulePoll(polls * this.pollEvery < time ? polls + 1 : polls);
  }

  private schedulePoll(polls: number): void {
    const time = polls * this.pollEvery;
    this.polls = polls;
    this.nextPoll = this.polled.length > 0 && time <= this.until ? time : Infinity;
  }
}

/** Everyone who follows a run. */
export class Audience {
  /** When the next poll is due. */
  due = Infinity;
  private seats: readonly Seat[] = [];
  private followingPlant: readonly Seat[] = [];
  private followingSamples: readonly Seat[] = [];

  constructor(private readonly shortcuts: boolean) {}

  admit(observer: Observer, time: number, options: SeatOptions = {}): Seat {
    const seat = new Seat(observer, time, this.shortcuts && 'quietUntil' in observer, options);
    for (const probe of seat.held) probe.addFollower(seat, time);
    this.reseat([...this.seats, seat]);
    return seat;
  }

  dismiss(seat: Seat): void {
    for (const probe of seat.held) probe.removeFollower(seat);
    this.reseat(this.seats.filter((each) => each !== seat));
  }

  /** The plant's piece ends at `time`. */
  endPiece(time: number): void {
    const seats = this.followingPlant;
    for (let i = 0; i < seats.length; i++) seats[i].pass(time);
  }

  pause(time: number): void {
    for (const seat of this.seats) {
      // One that is quiet cannot be disturbed by a cut, and learns the time from it.
      if (seat.observer.live || time >= seat.until || time < seat.quietUntil) seat.cut(time);
    }
  }

  /** The run has been put at another time. */
  moveTo(time: number): void {
    for (const seat of this.seats) {
      seat.from = time;
      seat.quietUntil = 0;
      seat.pollFrom(time);
      for (const probe of seat.held) probe.value = probe.source.read(time);
    }
    this.schedule();
  }

  step(): void {
    for (const seat of this.seats) if (seat.nextPoll === this.due) seat.poll();
    this.schedule();
  }

  tell(event: RunEvent): void {
    for (const seat of this.seats) {
      if (event.time > seat.until) continue;
      seat.quietUntil = 0;
      seat.observer.event?.(event);
    }
  }

  sampled(pin: string, time: number): void {
    const seats = this.followingSamples;
    for (let i = 0; i < seats.length; i++) if (time <= seats[i].until) seats[i].observer.sampled?.(pin, time);
  }

  private reseat(seats: readonly Seat[]): void {
    this.seats = seats;
    this.followingPlant = seats.filter((seat) => seat.followsPlant);
    this.followingSamples = seats.filter((seat) => seat.observer.sampled);
    this.schedule();
  }

  private schedule(): void {
    this.due = Infinity;
    for (const seat of this.seats) if (seat.nextPoll < this.due) this.due = seat.nextPoll;
  }
}
