import { Stateful } from '../../../base/state.ts';
import type { Firmware } from '../../../firmware/firmware.ts';
import { describeAddress } from '../../../firmware/source-lines.ts';
import { STEP_FOR_CHANGED_H, type Core } from '../core/core.ts';
import { HUse } from '../cpu/decode.ts';
import { hexByte, hexWord } from '../device/hex.ts';
import { HANDLER_NAMES } from '../device/vectors.ts';

/**
 * Following takes single steps, which firmware that never uses H must not pay for. So there is an allowance of
 * instructions, which grows with the bus cycles, and each change may use half of what is left.
 */
const FIRST_ALLOWANCE = 100_000;
const CYCLES_PER_STEP = 256;
const NOT_INTERRUPTED = -1;
const CODE = 'h-not-saved';

interface Change {
  source: number;
  /** The address of the handler's RTI. */
  rti: number;
  from: number;
  to: number;
  stepsLeft: number;
  /** The frame of the handler that has since interrupted the code that is followed. */
  interruptedAt: number;
}

/** An interrupt does not stack H (14.5.1). This follows the code to which a handler returned another, to see if it matters. */
export class ChangedH extends Stateful {
  protected readonly state: { change: Change | undefined; steps: number } = { change: undefined, steps: 0 };

  constructor(
    private readonly core: Core,
    private readonly firmware: Firmware,
  ) {
    super();
  }

  reset(): void {
    this.follow(undefined);
  }

  interrupted(place: number): void {
    const { change } = this.state;
    if (change?.interruptedAt !== NOT_INTERRUPTED) return;
    change.interruptedAt = place;
    this.follow(change);
  }

  /** The handler whose frame was at `place` has returned. It found `h` in H. */
  returned(place: number, source: number, h: number): void {
    const { core, state } = this;
    const { cpu } = core;
    const now = cpu.hx >> 8;
    const earlier = state.change?.interruptedAt === place ? state.change : undefined;
    if (now === h) {
      if (earlier) this.follow({ ...earlier, interruptedAt: NOT_INTERRUPTED });
      return;
    }
    const from = earlier?.from ?? h;
    const stepsLeft = Math.floor((FIRST_ALLOWANCE + cpu.cycle / CYCLES_PER_STEP - state.steps) / 2);
    if (now === from || stepsLeft <= 0 || core.hasWarned(CODE)) return this.follow(undefined);
    this.follow({ source, rti: cpu.currentPc, from, to: now, stepsLeft, interruptedAt: NOT_INTERRUPTED });
  }

  afterStep(): void {
    const { core, state } = this;
    const { change } = state;
    const { h } = core.cpu.current;
    if (!change) return;
    state.steps++;
    if (h === HUse.Reads) this.warn(change);
    if (h !== HUse.None || change.stepsLeft-- === 0) this.follow(undefined);
  }

  override restore(saved: unknown): void {
    super.restore(saved);
    this.follow(this.state.change);
  }

  private follow(change: Change | undefined): void {
    this.state.change = change;
    this.core.setSingleStep(STEP_FOR_CHANGED_H, change?.interruptedAt === NOT_INTERRUPTED);
  }

  private warn({ source, rti, from, to }: Change): void {
    const { core } = this;
    const { cycle, currentPc } = core.cpu;
    core.link.runBefore(cycle);
    if (core.inReset) return;
    const user = describeAddress(this.firmware, currentPc) ?? hexWord(currentPc);
    const message = `The ${HANDLER_NAMES[source]} handler returned with H changed from ${hexByte(from)} to ${hexByte(to)}, and the interrupted code used it at ${user}. An interrupt does not stack H: begin the handler with PSHH, and end it with PULH.`;
    core.warn(CODE, message, cycle, rti);
  }
}
