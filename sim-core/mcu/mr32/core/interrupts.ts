import type { CpuProfile } from '../../controller.ts';
import type { Cpu } from '../cpu/cpu.ts';
import { INTERRUPT_NAMES } from '../device/vectors.ts';
import type { BusClock } from './bus-clock.ts';
import { Stateful } from './stateful.ts';

/** Handlers that no request line stands for. They are numbered after those that one does. */
export const SOFTWARE = INTERRUPT_NAMES.length;
export const BREAK = SOFTWARE + 1;
export const HANDLER_NAMES = [...INTERRUPT_NAMES, 'SWI', 'BREAK'];

/** Handlers nested deeper than this have overrun the RAM, and are no longer followed. */
const MAX_DEPTH = 160;
const SERVED = -1;

interface InterruptsState {
  requests: number;
  // Times are in seconds. These have one entry for each source.
  requestedAt: Float64Array;
  count: Float64Array;
  totalLatency: Float64Array;
  worstLatency: Float64Array;
  worstDuration: Float64Array;
  // These have one entry for each handler under way, outermost first. `stackPointers` is from before entry.
  depth: number;
  sources: number[];
  stackPointers: number[];
  enteredAt: number[];
  timeInHandlers: number;
  asleep: boolean;
  asleepSince: number;
  timeAsleep: number;
}

/** The request lines, the handlers under way, and the account of where the CPU's time went. */
export class Interrupts extends Stateful<InterruptsState> {
  constructor(
    private readonly cpu: Cpu,
    private readonly clock: BusClock,
  ) {
    const perSource = (): Float64Array => new Float64Array(HANDLER_NAMES.length);
    super({
      requests: 0,
      requestedAt: perSource(),
      count: perSource(),
      totalLatency: perSource(),
      worstLatency: perSource(),
      worstDuration: perSource(),
      depth: 0,
      sources: [],
      stackPointers: [],
      enteredAt: [],
      timeInHandlers: 0,
      asleep: false,
      asleepSince: 0,
      timeAsleep: 0,
    });
  }

  get depth(): number {
    return this.state.depth;
  }

  /** The handlers under way, outermost first. */
  handlers(): { name: string; since: number }[] {
    const { depth, sources, enteredAt } = this.state;
    return sources
      .slice(0, depth)
      .map((source, level) => ({ name: HANDLER_NAMES[source], since: enteredAt[level] }));
  }

  isInside(source: number): boolean {
    return this.state.sources.slice(0, this.state.depth).includes(source);
  }

  request(source: number, asserted: boolean, cycle: number): void {
    const { cpu, state } = this;
    const bit = 1 << source;
    if (asserted === ((state.requests & bit) !== 0)) return;
    cpu.requests = state.requests ^= bit;
    if (!asserted) return;
    state.requestedAt[source] = this.clock.seconds(cycle);
    if (cpu.mask === 0) cpu.limit = 0;
  }

  /** The source of highest priority that wants service. */
  winner(): number {
    const { requests } = this.state;
    return 31 - Math.clz32(requests & -requests);
  }

  /** Entry began at cycle `from`, with the stack pointer `sp`, and has just ended. */
  entered(source: number, from: number, sp: number): void {
    const { state, clock } = this;
    const began = clock.seconds(from);
    const requested = state.requestedAt[source];
    const latency =
      clock.seconds(this.cpu.cycle) - (source >= SOFTWARE || requested === SERVED ? began : requested);
    state.requestedAt[source] = SERVED;
    state.count[source]++;
    state.totalLatency[source] += latency;
    if (latency > state.worstLatency[source]) state.worstLatency[source] = latency;
    if (state.depth === MAX_DEPTH) return;
    state.sources[state.depth] = source;
    state.stackPointers[state.depth] = sp;
    state.enteredAt[state.depth++] = began;
  }

  /** Ends the innermost handler, if there is one. */
  leave(cycle: number): void {
    const { state } = this;
    if (state.depth === 0) return;
    const source = state.sources[--state.depth];
    const now = this.clock.seconds(cycle);
    const duration = now - state.enteredAt[state.depth];
    if (duration > state.worstDuration[source]) state.worstDuration[source] = duration;
    if (state.depth === 0) state.timeInHandlers += duration;
    // A request that was never withdrawn has been waiting only since now.
    if (state.requestedAt[source] === SERVED) state.requestedAt[source] = now;
  }

  /** Ends the handlers that will never return, now that the stack has been cut back to `sp`. */
  abandon(sp: number, cycle: number): void {
    const { state } = this;
    while (state.depth > 0 && state.stackPointers[state.depth - 1] <= sp) this.leave(cycle);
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
  profile(): Pick<CpuProfile, 'load' | 'interruptLoad' | 'interrupts'> {
    const { state } = this;
    const now = this.clock.seconds(this.cpu.cycle);
    const open = this.handlers();
    const asleep = state.timeAsleep + (state.asleep ? now - state.asleepSince : 0);
    const inHandlers = state.timeInHandlers + now - (open[0]?.since ?? now);
    const interrupts = HANDLER_NAMES.map((name, source) => ({
      name,
      count: state.count[source],
      worstLatency: state.worstLatency[source],
      meanLatency: state.totalLatency[source] / state.count[source],
      worstDuration: Math.max(
        state.worstDuration[source],
        now - (open.find((each) => each.name === name)?.since ?? now),
      ),
    }));
    return {
      load: now > 0 ? 1 - asleep / now : 0,
      interruptLoad: now > 0 ? inHandlers / now : 0,
      interrupts: interrupts.filter(({ count }) => count > 0),
    };
  }

  override restore(saved: InterruptsState): void {
    super.restore(saved);
    this.cpu.requests = saved.requests;
  }
}
