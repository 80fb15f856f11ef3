import { Stateful } from '../../../base/state.ts';
import type { Core } from '../core/core.ts';
import { pinNumber } from '../device/pinout.ts';
import type { Module } from '../parts/module.ts';
import type { Task } from '../parts/scheduler.ts';

/** Bus cycles. */
export const BIT_TIME = 256;
/** In place of a byte: ten low bits. */
export const BREAK_SIGNAL = -1;

const FRAME_BITS = 10;
const PAUSE = [1, 1];
const PIN = pinNumber('PTA0');

const frame = (symbol: number): number[] =>
  Array.from({ length: FRAME_BITS }, (_, bit) =>
    symbol === BREAK_SIGNAL ? 0 : (((symbol | 0x100) << 1) >> bit) & 1,
  );

/** The monitor's half-duplex serial line on PTA0 (18.3.1.4). It only ever pulls the line low. */
export class MonitorLine extends Stateful implements Module {
  protected readonly state = {
    phase: 'off' as 'off' | 'listening' | 'receiving' | 'in-break' | 'sending',
    /** Those sampled so far, or those still to send. */
    bits: [] as number[],
    /** Not yet taken. */
    received: undefined as number | undefined,
  };
  private readonly task: Task;

  constructor(private readonly core: Core) {
    super();
    const { state } = this;
    this.task = core.scheduler.createTask((cycle) =>
      state.phase === 'sending' ? this.sendBit(cycle) : this.sample(cycle),
    );
    core.pins.listen(PIN, (level, cycle) => {
      if (state.phase === 'in-break') this.deliver(BREAK_SIGNAL);
      if (state.phase !== 'listening' || level === 1) return;
      state.phase = 'receiving';
      state.bits = [];
      core.scheduler.schedule(this.task, Math.ceil(cycle) + BIT_TIME / 2);
    });
  }

  get sending(): boolean {
    return this.state.phase === 'sending';
  }

  reset(cycle: number): void {
    Object.assign(this.state, { phase: 'off', bits: [], received: undefined });
    this.core.scheduler.cancel(this.task);
    this.core.pins.release(PIN, cycle);
  }

  listen(): void {
    this.state.phase = 'listening';
  }

  /** A byte or BREAK_SIGNAL, once its last bit has ended. The line is then deaf until `send`. */
  take(): number | undefined {
    const { received } = this.state;
    this.state.received = undefined;
    return received;
  }

  /** Each symbol comes after a pause of two bit times. Then the line listens again. */
  send(symbols: readonly number[], cycle: number): void {
    this.state.phase = 'sending';
    this.state.bits = symbols.flatMap((symbol) => [...PAUSE, ...frame(symbol)]);
    this.core.scheduler.schedule(this.task, cycle);
  }

  private sendBit(cycle: number): void {
    const { core, state } = this;
    const bit = state.bits.shift();
    if (bit === 0) core.pins.claim(PIN, 0, cycle);
    else core.pins.release(PIN, cycle);
    if (bit === undefined) this.listen();
    else core.scheduler.schedule(this.task, cycle + BIT_TIME);
  }

  private sample(cycle: number): void {
    const { core, state } = this;
    const { bits } = state;
    const level = core.pins.level(PIN);
    if (bits.length === FRAME_BITS) {
      this.deliver(bits.slice(1, -1).reduce((byte, bit, place) => byte | (bit << place), 0));
      return;
    }
    bits.push(level);
    if (bits[0] === 1) this.listen();
    else if (bits.length < FRAME_BITS) core.scheduler.schedule(this.task, cycle + BIT_TIME);
    else if (bits.includes(1)) core.scheduler.schedule(this.task, cycle + BIT_TIME / 2);
    else state.phase = 'in-break';
  }

  private deliver(symbol: number): void {
    this.state.phase = 'off';
    this.state.received = symbol;
  }
}
