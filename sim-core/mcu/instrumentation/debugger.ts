import type { Firmware } from '../../firmware/firmware.ts';
import { variableAt } from '../../firmware/variables.ts';
import type { Breakpoints, CpuRegister, DebugPort, Halt, Instruction } from '../debug-port.ts';
import { SingleStep, Trap, type InstrumentedCpu } from './cpu.ts';

/** Breakpoints and stepping. They belong to whoever looks, and are no part of a run's state. */
export class Debugger implements DebugPort {
  halt: Halt | undefined = undefined;
  private addresses = new Set<number>();
  private writes: Breakpoints['writes'] = [];
  private done: (() => boolean) | undefined = undefined;
  private writtenAt: number | undefined = undefined;
  /** The cycle of the latest halt: a run that goes on from there does not stop at the same place again. */
  private haltedAt = -1;
  private requested = false;

  constructor(
    private readonly cpu: InstrumentedCpu,
    private readonly firmware: Firmware,
  ) {}

  get addressBits(): number {
    return this.cpu.addressBits;
  }

  get pc(): number {
    return this.cpu.pc;
  }

  get stackPointer(): number {
    return this.cpu.stackPointer;
  }

  get interruptDepth(): number {
    return this.cpu.interruptDepth;
  }

  cpuRegisters(): CpuRegister[] {
    return this.cpu.registers();
  }

  disassemble(address: number): Instruction {
    return this.cpu.disassemble(address, (at) => this.nameOf(at));
  }

  setBreakpoints({ addresses, writes }: Breakpoints): void {
    const { cpu } = this;
    for (const { address, size } of this.writes) cpu.setTrap(Trap.Breakpoint, false, address, size);
    for (const { address, size } of writes) cpu.setTrap(Trap.Breakpoint, true, address, size);
    for (const address of addresses) cpu.trapFetch(address);
    this.addresses = new Set(addresses);
    this.writes = structuredClone(writes);
  }

  stepUntil(done: (() => boolean) | undefined): void {
    this.done = done;
    this.updateSingleStep();
  }

  requestHalt(): void {
    this.requested = true;
    this.updateSingleStep();
  }

  /** After a restore. */
  forgetHalt(): void {
    this.halt = this.writtenAt = undefined;
    this.haltedAt = -1;
    this.requested = false;
    this.updateSingleStep();
  }

  hasBreakpoint(address: number): boolean {
    return this.addresses.has(address);
  }

  haltsBefore(address: number): boolean {
    if (!this.hasBreakpoint(address) || this.haltedAt === this.cpu.cycle) return false;
    this.stop('breakpoint', address);
    return true;
  }

  written(address: number): void {
    this.writtenAt ??= address;
    this.updateSingleStep();
  }

  haltIfRequested(): void {
    if (this.requested) this.stop(this.halt?.reason ?? 'request', this.halt?.address ?? this.pc);
  }

  afterStep(): void {
    if (this.writtenAt !== undefined) this.stop('write', this.writtenAt);
    this.writtenAt = undefined;
    if (this.done?.()) {
      this.done = undefined;
      if (!this.halt) this.stop('step', this.pc);
    }
    this.updateSingleStep();
  }

  private stop(reason: Halt['reason'], address: number): void {
    this.halt = { reason, address };
    this.haltedAt = this.cpu.cycle;
    this.requested = false;
    this.updateSingleStep();
  }

  private updateSingleStep(): void {
    this.cpu.setSingleStep(
      SingleStep.Debugger,
      this.requested || this.done !== undefined || this.writtenAt !== undefined,
    );
  }

  private nameOf(address: number): string | undefined {
    const named = this.firmware.functions.find(({ start }) => start === address);
    if (named) return named.name;
    const variable = variableAt(this.firmware, address);
    return (
      variable &&
      (variable.address === address ? variable.name : `${variable.name}+${address - variable.address}`)
    );
  }
}
