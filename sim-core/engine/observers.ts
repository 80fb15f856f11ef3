import type { RunEvent } from '../base/run-event.ts';
import type { Observer } from '../base/observer.ts';
import type { Savable } from '../base/state.ts';
import { HeldProbe, type ProbeFollower } from './probes.ts';

/** Seconds between looks at a register, unless an observer asks for another pace. */
export const USUAL_POLL = 5e-6;

export interface SubscriptionOptions {
  /** Nothing later is handed over. */
  until?: number;
  /** Called when one of the observer's probes jumps. */
  jumped?: () => void;
}

/** One observer, and how far it has been told. Its spans are cut for its own probes only. */
export class Subscription implements ProbeFollower {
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
    { until = Infinity, jumped }: SubscriptionOptions,
  ) {
    this.held = observer.probes.filter((probe) => probe instanceof HeldProbe);
    this.polled = this.held.filter(({ source }) => !source.listen);
    this.followsPlant = observer.everyStep === true || this.held.length < observer.probes.length;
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
export class Observers implements Savable {
  /** When the next poll is due. */
  due = Infinity;
  private subscriptions: readonly Subscription[] = [];
  private followingPlant: readonly Subscription[] = [];
  private followingSamples: readonly Subscription[] = [];

  constructor(
    private readonly shortcuts: boolean,
    private readonly now: () => number,
  ) {}

  subscribe(observer: Observer, time: number, options: SubscriptionOptions = {}): Subscription {
    const mayRest = this.shortcuts && 'quietUntil' in observer;
    const subscription = new Subscription(observer, time, mayRest, options);
    for (const probe of subscription.held) probe.addFollower(subscription, time);
    this.regroup([...this.subscriptions, subscription]);
    return subscription;
  }

  unsubscribe(subscription: Subscription): void {
    for (const probe of subscription.held) probe.removeFollower(subscription);
    this.regroup(this.subscriptions.filter((each) => each !== subscription));
  }

  /** The plant's step ends at `time`. */
  endStep(time: number): void {
    const subscriptions = this.followingPlant;
    for (let i = 0; i < subscriptions.length; i++) subscriptions[i].pass(time);
  }

  pause(time: number): void {
    for (const subscription of this.subscriptions) {
      // One that is quiet cannot be disturbed by a cut, and learns the time from it.
      if (subscription.observer.live || time >= subscription.until || time < subscription.quietUntil)
        subscription.cut(time);
    }
  }

  save(): void {}

  /** Observers are no part of the state: they go on from the restored time. */
  restore(): void {
    const time = this.now();
    for (const subscription of this.subscriptions) {
      subscription.from = time;
      subscription.quietUntil = 0;
      subscription.pollFrom(time);
      for (const probe of subscription.held) probe.value = probe.source.read(time);
    }
    this.schedule();
  }

  dispatch(): void {
    for (const subscription of this.subscriptions)
      if (subscription.nextPoll === this.due) subscription.poll();
    this.schedule();
  }

  tell(event: RunEvent): void {
    for (const subscription of this.subscriptions) {
      if (event.time > subscription.until) continue;
      subscription.quietUntil = 0;
      subscription.observer.event?.(event);
    }
  }

  sampled(pin: string, time: number): void {
    const subscriptions = this.followingSamples;
    for (let i = 0; i < subscriptions.length; i++)
      if (time <= subscriptions[i].until) subscriptions[i].observer.sampled?.(pin, time);
  }

  private regroup(subscriptions: readonly Subscription[]): void {
    this.subscriptions = subscriptions;
    this.followingPlant = subscriptions.filter((subscription) => subscription.followsPlant);
    this.followingSamples = subscriptions.filter((subscription) => subscription.observer.sampled);
    this.schedule();
  }

  private schedule(): void {
    this.due = Infinity;
    for (const subscription of this.subscriptions)
      if (subscription.nextPoll < this.due) this.due = subscription.nextPoll;
  }
}
