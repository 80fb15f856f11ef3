import type { Firmware } from '../../../firmware/firmware.ts';
import type { Breakpoints, CpuRegister, DebugPort, Halt, Instruction } from '../../debug-port.ts';
import { Care, type Core } from '../core/core.ts';
import { disassemble } from '../cpu/disassemble.ts';
import { Cell } from '../cpu/layout.ts';
import { registerAt } from '../device/registers.ts';
import { variableAt } from './variable-at.ts';

/** An instruction with a breakpoint is left undecoded, and a byte with one traps: the loop itself checks nothing. */
export class Debugger implements DebugPort {
  halt: Halt | undefined = undefined;
  private addresses = new Set<number>();
  private writes: Breakpoints['writes'] = [];
  private done: (() => boolean) | undefined = undefined;
  private written: number | undefined = undefined;
  /** The cycle of the latest halt: a run that goes on from there does not stop at the same place again. */
  private haltedAt = -1;
  private requested = false;

  constructor(
    private readonly core: Core,
    private readonly firmware: Firmware,
  ) {}

  get pc(): number {
    return this.core.cpu.pc;
  }

  get stackPointer(): number {
    return this.core.cpu.sp;
  }

  get interruptDepth(): number {
    return this.core.interrupts.depth;
  }

  cpuRegisters(): CpuRegister[] {
    const { a, hx, sp, pc, ccr } = this.core.cpu.save();
    return [
      { name: 'A', value: a, size: 1 },
      { name: 'H:X', value: hx, size: 2 },
      { name: 'SP', value: sp, size: 2 },
      { name: 'PC', value: pc, size: 2 },
      { name: 'CCR', value: ccr, size: 1, bits: ['V', '', '', 'H', 'I', 'N', 'Z', 'C'] },
    ];
  }

  disassemble(address: number): Instruction {
    return disassemble(
      (at) => this.core.memory.byte(at),
      address & 0xffff,
      (at) => this.nameOf(at),
    );
  }

  setBreakpoints({ addresses, writes }: Breakpoints): void {
    const { core } = this;
    for (const { address, size } of this.writes)
      core.memory.mark(Cell.Breakpoint, false, address, address + size);
    for (const { address, size } of writes) core.memory.mark(Cell.Breakpoint, true, address, address + size);
    for (const address of addresses) core.cpu.program.forget(address);
    this.addresses = new Set(addresses);
    this.writes = structuredClone(writes);
    core.disturb();
  }

  stepUntil(done: (() => boolean) | undefined): void {
    this.done = done;
    this.updateCare();
  }

  requestHalt(): void {
    this.requested = true;
    this.updateCare();
  }

  /** After a restore. */
  forgetHalt(): void {
    this.halt = this.written = undefined;
    this.haltedAt = -1;
    this.requested = false;
    this.updateCare();
  }

  hasBreakpoint(address: number): boolean {
    return this.addresses.has(address);
  }

  /** At a breakpoint. Returns whether the CPU is to wait there. */
  haltsBefore(address: number): boolean {
    if (this.haltedAt === this.core.cpu.cycle) return false;
    this.stop('breakpoint', address);
    return true;
  }

  breakpointWrite(address: number): void {
    this.written ??= address;
    this.updateCare();
  }

  beforeStep(): void {
    if (this.requested) this.stop(this.halt?.reason ?? 'request', this.halt?.address ?? this.pc);
  }

  afterStep(): void {
    if (this.written !== undefined) this.stop('write', this.written);
    this.written = undefined;
    if (this.done?.()) {
      this.done = undefined;
      if (!this.halt) this.stop('step', this.pc);
    }
    this.updateCare();
  }

  private stop(reason: Halt['reason'], address: number): void {
    this.halt = { reason, address };
    this.haltedAt = this.core.cpu.cycle;
    this.requested = false;
    this.updateCare();
  }

  private updateCare(): void {
    this.core.setCare(Care.Debugger, this.requested || this.done !== undefined || this.written !== undefined);
  }

  private nameOf(address: number): string | undefined {
    const named = registerAt(address) ?? this.firmware.functions.find(({ start }) => start === address);
    if (named) return named.name;
    const variable = variableAt(this.firmware, address);
    return (
      variable &&
      (variable.address === address ? variable.name : `${variable.name}+${address - variable.address}`)
    );
  }
}
