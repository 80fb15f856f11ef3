import { Stateful } from '../../../base/state.ts';
import type { Firmware } from '../../../firmware/firmware.ts';
import type { Instrumentation } from '../../instrumentation/instrumentation.ts';
import type { Core } from '../core/core.ts';
import type { CpuBus } from '../cpu/cpu.ts';
import { Cell } from '../cpu/layout.ts';
import { hexWord } from '../device/hex.ts';
import { COPCTL, MONITOR_ROM, RAM, within } from '../device/memory-map.ts';
import { pinNumber } from '../device/pinout.ts';
import { warnOfUnwrittenRead } from '../diagnostics/diagnostics.ts';
import { reportReadOnlyWrite } from '../diagnostics/read-only.ts';
import type { Returns } from '../diagnostics/returns.ts';
import type { System } from '../system/system.ts';

const IRQ = pinNumber('IRQ');
/** Registers below this are the ports', which change only with a pin or a write. */
const PORTS_END = 0x0e;
const LOW_RESERVED_END = 0xfe10;

/**
 * The slow way to memory: accesses to cells that trap. It brings the rest of the chip up to their cycle.
 * A reset in the middle of an instruction cuts off the rest of it.
 */
export class Bus extends Stateful implements CpuBus {
  /** The latest write to a register, by its instruction and address. One to a read-only register counts only within a block. */
  protected readonly state = { blockWriter: 0, blockAddress: 0 };
  portReads = 0;

  constructor(
    private readonly core: Core,
    private readonly system: System,
    private readonly instrumentation: Instrumentation,
    private readonly returns: Returns,
    private readonly firmware: Firmware,
  ) {
    super();
  }

  read(address: number, cycle: number): number {
    const { core } = this;
    const { cells } = core.memory;
    if (cells[address] & Cell.Awaited) this.instrumentation.writes.accessed(address, false);
    const cell = cells[address];
    if ((cell & (Cell.Device | Cell.Guarded | Cell.Unwritten)) === 0) return cell & Cell.Value;

    core.link.runThrough(cycle);
    let value = cell & Cell.Value;
    if (!core.inReset) {
      if (cell & Cell.Device) value = this.readDevice(address, cycle);
      else if (cell & Cell.Guarded) value = this.system.flash.guardedRead(address, cycle);
      else warnOfUnwrittenRead(core, this.firmware, address, cycle);
    }
    if (address < PORTS_END) this.portReads = (this.portReads + 1) | 0;
    else core.disturbances = (core.disturbances + 1) | 0;
    this.finish();
    return value;
  }

  write(address: number, value: number, cycle: number): void {
    const { core } = this;
    const cell = core.memory.cells[address];
    if (cell & Cell.Awaited) this.instrumentation.writes.accessed(address, true);
    if (cell & Cell.Breakpoint) this.instrumentation.debug.written(address);
    if (cell & Cell.Watched) this.instrumentation.watches.changed(address);
    if ((cell & (Cell.Device | Cell.Flash)) === 0) {
      core.memory.store(address, value);
      return;
    }

    core.link.runBefore(cycle);
    if (!core.inReset) {
      if (cell & Cell.Flash) this.writeFlash(address, value, cycle);
      else this.writeDevice(address, value, cycle);
    }
    if (address !== COPCTL) core.disturbances = (core.disturbances + 1) | 0;
    this.finish();
  }

  strayReturn(target: number, cycle: number): void {
    this.returns.strayRts(target, cycle);
  }

  irqIsHigh(cycle: number): boolean {
    this.core.link.runThrough(cycle);
    return this.core.pins.level(IRQ) === 1;
  }

  /** The access may have brought the next event forward. */
  private finish(): void {
    const { cpu, link } = this.core;
    const room = link.nextStop() - cpu.cycle;
    if (room < cpu.limit) cpu.setLimit(Math.ceil(room) | 0);
  }

  private readDevice(address: number, cycle: number): number {
    const register = this.core.memory.registerAt(address);
    if (register !== undefined) return register.read(cycle);
    this.warnOfMissing(address, 'read', cycle);
    return 0;
  }

  private writeFlash(address: number, value: number, cycle: number): void {
    if (address === COPCTL) this.system.cop.service(cycle);
    this.system.flash.write(address, value, cycle);
  }

  private writeDevice(address: number, value: number, cycle: number): void {
    const { core, state } = this;
    const register = core.memory.registerAt(address);
    const { pc } = core.cpu;
    core.state.lastRegisterWrite = cycle;
    if (register === undefined) this.warnOfMissing(address, 'wrote to', cycle);
    else if (register.write !== undefined) register.write(value, cycle);
    // A loop that fills a block of registers passes over the read-only ones.
    else if (pc !== state.blockWriter || Math.abs(address - state.blockAddress) !== 1) {
      return reportReadOnlyWrite(core, address, value, register.peek(cycle), cycle);
    }
    state.blockWriter = pc;
    state.blockAddress = address;
  }

  private warnOfMissing(address: number, verb: string, cycle: number): void {
    const { core } = this;
    const inRom = within(MONITOR_ROM, address);
    const code = inRom ? 'monitor-rom' : 'unimplemented-address';
    if (core.hasWarned(code)) return;
    const amongRegisters = address < RAM.start || (address >= 0xfe00 && address < LOW_RESERVED_END);
    const what = inRom
      ? 'in the monitor ROM, whose contents are not published and read as $00 here.'
      : `where the ${core.memory.part.name} has no ${amongRegisters ? 'register' : 'memory'}. Check for a stray pointer, or an image built for another HC08 part.`;
    core.warn(code, `The firmware ${verb} ${hexWord(address)}, ${what}`, cycle);
  }
}
