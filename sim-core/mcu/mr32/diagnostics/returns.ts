import type { Savable } from '../../../base/state.ts';
import type { Firmware } from '../../../firmware/firmware.ts';
import { variableAt } from '../../../firmware/variables.ts';
import { Activity, type Core } from '../core/core.ts';
import { INTERRUPT_FRAME } from '../cpu/cpu.ts';
import { Cell, FRAME_COUNT } from '../cpu/layout.ts';
import { hexWord } from '../device/hex.ts';
import { ERASED, MONITOR_ROM, RAM, within } from '../device/memory-map.ts';
import { HANDLER_NAMES, SOFTWARE } from '../device/vectors.ts';
import type { ChangedH } from './changed-h.ts';

// A frame is known by its place: the address of its return address's high byte. A call's entry in `frames` is
// the return address. A handler's also has H in its third byte, and the source plus 1 in its fourth.
const returnAddress = (frame: number): number => frame & 0xffff;
const sourceOf = (frame: number): number => (frame >> 24) - 1;

/** Bytes that a call pushes. */
const CALL_FRAME = 2;
/** Bytes: how far from a bad return its true frame is looked for. */
const SEARCH_RANGE = 16;
const OFFSETS = [0, 1, -1, 2, 3, 4, -2, -3, -4, ...Array.from({ length: SEARCH_RANGE - 4 }, (_, n) => n + 5)];
const CODE = 'unbalanced-stack';

/**
 * Checks each RTS and RTI against what calls and interrupts have pushed. Firmware may return to an address that
 * it pushed itself, or on another task's stack. So a return is at fault only if it takes part of a frame, or
 * goes where there is no code.
 */
export class Returns implements Savable {
  private readonly frames: Int32Array;
  /** Kept, since a jump table comes here on every use. */
  private readonly variables = new Map<number, string | undefined>();

  constructor(
    private readonly core: Core,
    private readonly firmware: Firmware,
    private readonly changedH: ChangedH,
  ) {
    this.frames = core.memory.space.frames;
  }

  reset(): void {
    this.frames.fill(0);
    this.changedH.reset();
  }

  /** Just before the registers are stacked. */
  entering(source: number): void {
    const { pc, hx, sp } = this.core.cpu;
    this.frames[(sp - 1) & (FRAME_COUNT - 1)] = ((source + 1) << 24) | ((hx >> 8) << 16) | pc;
    this.changedH.interrupted(sp - 1);
  }

  afterRti(): void {
    const { cpu } = this.core;
    const place = cpu.sp - 1;
    const frame = this.frames[place & (FRAME_COUNT - 1)];
    const source = sourceOf(frame);
    if (source < 0 || returnAddress(frame) !== cpu.pc)
      return this.check('RTI', cpu.pc, cpu.currentPc, cpu.cycle);
    this.frames[place & (FRAME_COUNT - 1)] = 0;
    // An SWI is a call, and may give a result in H:X.
    const h = source < SOFTWARE ? (frame >> 16) & 0xff : cpu.hx >> 8;
    this.changedH.returned(place, source, h);
  }

  /** Within an RTS that did not take a call's return address. */
  strayRts(target: number, cycle: number): void {
    this.check('RTS', target, this.core.cpu.pc, cycle);
  }

  save(): [place: number, frame: number][] {
    const saved: [number, number][] = [];
    this.frames.forEach((frame, place) => frame !== 0 && saved.push([place, frame]));
    return saved;
  }

  restore(saved: [place: number, frame: number][]): void {
    this.frames.fill(0);
    for (const [place, frame] of saved) this.frames[place] = frame;
  }

  private check(mnemonic: 'RTS' | 'RTI', target: number, by: number, cycle: number): void {
    const { core } = this;
    const place = core.cpu.sp - 1;
    // A stack outside the RAM has a warning of its own.
    if (core.hasWarned(CODE) || !within(RAM, place) || !within(RAM, place + 1)) return;
    const nowhere = this.describeNonCode(target);
    if (nowhere === undefined && !this.splitsFrame(mnemonic, place, target)) return;
    core.link.runBefore(cycle);
    core.disturb();
    if (core.activity !== Activity.Running) return;
    const went = `${mnemonic} went to ${hexWord(target)}${nowhere ? `, ${nowhere}` : ''}`;
    core.warn(CODE, `${went}. ${this.explain(mnemonic, place)}`, cycle, by);
  }

  /** The frame at this place, if its return address is still on the stack; otherwise 0. */
  private frameAt(place: number): number {
    const frame = this.frames[place & (FRAME_COUNT - 1)];
    return frame !== 0 && within(RAM, place) && this.core.memory.word(place) === returnAddress(frame)
      ? frame
      : 0;
  }

  /** Whether the return took some bytes of a frame of its own kind, out of place, and went elsewhere. */
  private splitsFrame(mnemonic: string, place: number, target: number): boolean {
    const size = mnemonic === 'RTS' ? CALL_FRAME : INTERRUPT_FRAME;
    for (let offset = 1 - size; offset < size; offset++) {
      const frame = offset === 0 ? 0 : this.frameAt(place + offset);
      if (frame === 0 || returnAddress(frame) === target) continue;
      const source = sourceOf(frame);
      if (mnemonic === 'RTS' ? source < 0 : source >= 0 && source < SOFTWARE) return true;
    }
    return false;
  }

  private describeNonCode(address: number): string | undefined {
    const { memory } = this.core;
    const inRam = within(RAM, address);
    if (within(MONITOR_ROM, address)) return undefined;
    if (!inRam && !memory.isFlash(address)) return 'which is neither FLASH nor RAM';
    if (memory.cells[address] & Cell.Unwritten) return 'in RAM that was never written';
    const blank = inRam ? 0 : ERASED;
    let length = 0;
    while (length < 4 && memory.byte(address + length) === blank) length++;
    if (length === 4) return inRam ? 'in RAM that holds zeros' : 'where the FLASH is erased';
    if (!this.variables.has(address)) this.variables.set(address, this.describeVariable(address));
    return this.variables.get(address);
  }

  /** Code may be kept in an array of bytes or a structure, and a label without a type may be anything. */
  private describeVariable(address: number): string | undefined {
    const variable = within(RAM, address) ? variableAt(this.firmware, address) : undefined;
    return variable?.type?.kind === 'scalar' && variable.type.size > 1
      ? `in the variable ${variable.name}`
      : undefined;
  }

  private explain(mnemonic: string, place: number): string {
    const isRts = mnemonic === 'RTS';
    const overwritten = this.frames[place & (FRAME_COUNT - 1)] !== 0 && this.frameAt(place) === 0;
    for (const offset of overwritten ? [] : OFFSETS) {
      const frame = this.frameAt(place + offset);
      const source = sourceOf(frame);
      const handler = source >= 0 ? `the ${HANDLER_NAMES[source]} handler` : undefined;
      // How many bytes lie on top of the whole frame, as the return begins.
      const left = offset + (isRts ? CALL_FRAME : INTERRUPT_FRAME) - (handler ? INTERRUPT_FRAME : CALL_FRAME);
      if (frame === 0 || (left !== 0 && isRts === (handler !== undefined))) continue;
      if (left === 0) {
        return handler ? `It ends ${handler}, which needs RTI.` : 'It ends a subroutine, which needs RTS.';
      }
      const bytes = Math.abs(left) === 1 ? '1 byte' : `${Math.abs(left)} bytes`;
      const [more, fewer] = left > 0 ? ['pushed', 'pulled'] : ['pulled', 'pushed'];
      const back = hexWord(returnAddress(frame));
      const doubt = isRts && left === CALL_FRAME ? 'Unless that was meant as a jump, the' : 'The';
      return `${doubt} stack is unbalanced: ${handler ?? 'the routine'} ${more} ${bytes} more than it ${fewer}, so the return address ${back} was missed.`;
    }
    return 'No call or interrupt pushed that address: the stack is unbalanced, or the return address was overwritten.';
  }
}
