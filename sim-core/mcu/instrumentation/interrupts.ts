import { Stateful } from '../../base/state.ts';
import type { CpuProfile } from '../controller.ts';

/** Handlers nested deeper than this have overrun the RAM, and are no longer followed. */
const MAX_DEPTH = 160;
// In place of the time of a request.
const SERVED = -1;
const NEVER = -2;

/** A handler under way. It has been given up once the stack pointer is back at `abandonedAt`, or above. */
interface Handler {
  source: number;
  since: number;
  abandonedAt: number;
}

/** Times are in seconds. */
class Source {
  requestedAt = NEVER;
  count = 0;
  totalLatency = 0;
  worstLatency = 0;
  worstDuration = 0;
}

/** The handlers under way, and the account of where the CPU's time went. A source is a place in `names`. */
export class InterruptStatistics extends Stateful {
  protected readonly state = {
    sources: [] as Source[],
    /** Outermost first. */
    handlers: [] as Handler[],
    timeInHandlers: 0,
    asleep: false,
    asleepSince: 0,
    timeAsleep: 0,
  };

  constructor(
    private readonly names: readonly string[],
    private readonly clock: { seconds(cycle: number): number },
  ) {
    super();
    this.state.sources = names.map(() => new Source());
  }

  get depth(): number {
    return this.state.handlers.length;
  }

  /** The handlers under way, outermost first. */
  handlers(): { name: string; since: number }[] {
    return this.state.handlers.map(({ source, since }) => ({ name: this.names[source], since }));
  }

  isInside(source: number): boolean {
    return this.state.handlers.some((handler) => handler.source === source);
  }

  /** The source's request line rose. One that has none, such as a software interrupt, waits only for its entry. */
  requested(source: number, cycle: number): void {
    this.state.sources[source].requestedAt = this.clock.seconds(cycle);
  }

  /** Entry took from cycle `from` to `to`, and pushed `pushed` bytes onto the stack that was at `stackPointer`. */
  entered(source: number, from: number, to: number, stackPointer: number, pushed: number): void {
    const { sources, handlers } = this.state;
    const account = sources[source];
    const since = this.clock.seconds(from);
    const latency = this.clock.seconds(to) - (account.requestedAt < 0 ? since : account.requestedAt);
    if (account.requestedAt !== NEVER) account.requestedAt = SERVED;
    account.count++;
    account.totalLatency += latency;
    if (latency > account.worstLatency) account.worstLatency = latency;
    // Where entry pushes nothing, a handler may run with the stack pointer as it found it.
    const abandonedAt = pushed > 0 ? stackPointer : stackPointer + 1;
    if (handlers.length < MAX_DEPTH) handlers.push({ source, since, abandonedAt });
  }

  /** Ends the innermost handler, if there is one. */
  leave(cycle: number): void {
    const { state } = this;
    const handler = state.handlers.pop();
    if (handler === undefined) return;
    const account = state.sources[handler.source];
    const now = this.clock.seconds(cycle);
    const duration = now - handler.since;
    if (duration > account.worstDuration) account.worstDuration = duration;
    if (state.handlers.length === 0) state.timeInHandlers += duration;
    // A request that was never withdrawn has been waiting only since now.
    if (account.requestedAt === SERVED) account.requestedAt = now;
  }

  /** Ends the handlers that will never return, now that the stack has been cut back to `stackPointer`. */
  abandon(stackPointer: number, cycle: number): void {
    const { handlers } = this.state;
    while (handlers.length > 0 && handlers[handlers.length - 1].abandonedAt <= stackPointer)
      this.leave(cycle);
  }

  setAsleep(asleep: boolean, cycle: number): void {
    const { state } = this;
    if (asleep === state.asleep) return;
    const now = this.clock.seconds(cycle);
    if (asleep) state.asleepSince = now;
    else state.timeAsleep += Math.max(0, now - state.asleepSince);
    state.asleep = asleep;
  }

  /** A handler that is still under way counts with the time that it has taken so far. */
  profile(cycle: number): Pick<CpuProfile, 'load' | 'interruptLoad' | 'interrupts'> {
    const { state } = this;
    const now = this.clock.seconds(cycle);
    const open = state.handlers;
    const asleep = state.timeAsleep + (state.asleep ? now - state.asleepSince : 0);
    const inHandlers = state.timeInHandlers + now - (open[0]?.since ?? now);
    const interrupts = state.sources.map(({ count, worstLatency, totalLatency, worstDuration }, source) => ({
      name: this.names[source],
      count,
      worstLatency,
      meanLatency: totalLatency / count,
      worstDuration: Math.max(
        worstDuration,
        now - (open.find((each) => each.source === source)?.since ?? now),
      ),
    }));
    return {
      load: now > 0 ? 1 - asleep / now : 0,
      interruptLoad: now > 0 ? inHandlers / now : 0,
      interrupts: interrupts.filter(({ count }) => count > 0),
    };
  }
}
