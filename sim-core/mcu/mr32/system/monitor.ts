import { Stateful } from '../../../base/state.ts';
import { Activity, type Core } from '../core/core.ts';
import { Cell } from '../cpu/layout.ts';
import { MONITOR_ROM, RAM } from '../device/memory-map.ts';
import { pinNumber } from '../device/pinout.ts';
import { RESET_VECTOR, SWI_VECTOR } from '../device/vectors.ts';
import type { Flash } from './flash.ts';
import { BREAK_SIGNAL, type MonitorLine } from './monitor-line.ts';
import type { ResetSource } from './resets.ts';
import type { Supply } from './supply.ts';

/** The monitor's two vectors lie this far below the user's. */
const VECTOR_SHIFT = 0x100;
/** The ROM's contents are not published, so these entry points are our own. */
const RESET_ENTRY = MONITOR_ROM.start;
const SWI_ENTRY = MONITOR_ROM.start + 1;

const SECURITY = { address: 0xfff6, length: 8, passedBit: 0x40 };

const READ = 0x4a;
const WRITE = 0x49;
const IREAD = 0x1a;
const IWRITE = 0x19;
const READSP = 0x0c;
const RUN = 0x28;
const OPERANDS: Record<number, number> = { [READ]: 2, [WRITE]: 3, [IWRITE]: 1 };

const [IRQ, RST, PTA7, PTC2, PTC3, PTC4] = ['IRQ', 'RST', 'PTA7', 'PTC2', 'PTC3', 'PTC4'].map(pinNumber);

/** Monitor mode (18.3), by its behaviour: the entry conditions, the security check and the six commands. */
export class Monitor extends Stateful {
  protected readonly state = {
    /** In monitor mode, whether in the ROM or in a program that it started. */
    active: false,
    /** By a blank reset vector. It lasts until power-on. */
    forced: false,
    /** The bus clock is half the crystal, not a quarter. */
    fastClock: false,
    /** Only the first code after power-on counts. */
    mayUnlock: true,
    unlocked: false,
    expecting: 'security' as 'security' | 'command' | 'run',
    bytes: [] as number[],
    lastAddress: 0,
  };

  constructor(
    private readonly core: Core,
    private readonly line: MonitorLine,
    private readonly flash: Flash,
    private readonly supply: Supply,
  ) {
    super();
    const vectors = [SWI_ENTRY >> 8, SWI_ENTRY & 0xff, RESET_ENTRY >> 8, RESET_ENTRY & 0xff];
    core.memory.cells.set(
      vectors.map((byte) => Cell.Flash | byte),
      SWI_VECTOR - VECTOR_SHIFT,
    );
  }

  get active(): boolean {
    return this.state.active;
  }

  get forced(): boolean {
    return this.state.forced;
  }

  /** Where the CPU finds the reset or SWI vector in the present mode. */
  vector(userVector: typeof RESET_VECTOR | typeof SWI_VECTOR): number {
    return this.state.active ? userVector - VECTOR_SHIFT : userVector;
  }

  resetBegan(source: ResetSource): void {
    const { state } = this;
    if (source === 'power-on') Object.assign(state, { forced: false, mayUnlock: true, unlocked: false });
    else if (source === 'monitor-entry') state.forced = true;
    else state.mayUnlock = false;
  }

  /** As RST rises (table 18-2). */
  sampleModePins(cycle: number): void {
    const { state } = this;
    const { pins } = this.core;
    const strapped =
      pins.level(PTC3) === 1 && pins.level(PTC4) === 0 && this.supply.hasTestVoltage(IRQ, cycle);
    state.active = strapped || state.forced;
    state.fastClock = strapped && pins.level(PTC2) === 0;
    this.flash.secure(state.active && !state.unlocked);
  }

  /** Whether a blank reset vector leads to monitor mode, rather than to an illegal address. */
  mayForce(cycle: number): boolean {
    return !this.state.active && !this.supply.hasTestVoltage(RST, cycle);
  }

  holdsCopOff(inBreak: boolean, cycle: number): boolean {
    const { state, supply } = this;
    if (state.forced || (state.active && supply.hasTestVoltage(IRQ, cycle))) return true;
    return (state.active || inBreak) && supply.hasTestVoltage(RST, cycle);
  }

  /** Takes over if the CPU has come to one of the ROM's entry points. */
  enter(address: number): boolean {
    const { core, state } = this;
    const { cpu } = core;
    if (!state.active || (address !== RESET_ENTRY && address !== SWI_ENTRY)) return false;
    core.setActivity(Activity.InMonitor, cpu.cycle);
    state.bytes = [];
    if (address === RESET_ENTRY) {
      state.expecting = 'security';
      this.line.listen();
      if (state.fastClock) core.changeClock(2, cpu.cycle);
      if (core.pins.level(PTA7) === 1) {
        const message =
          "PTA7 is high, which asks for the monitor's parallel security entry. That is not modelled: the code is taken serially.";
        core.warn('monitor-parallel-entry', message, cpu.cycle);
      }
      cpu.interrupt(this.vector(SWI_VECTOR));
    } else {
      state.expecting = 'command';
      this.line.send([BREAK_SIGNAL], cpu.cycle);
    }
    cpu.push(cpu.hx >> 8, 1);
    cpu.cycle += 1;
    return true;
  }

  /** Does whatever is due, in place of the CPU. After 'run', the CPU has returned as if by RTI. */
  step(): 'idle' | 'served' | 'run' {
    const { core, state, line } = this;
    const { cpu } = core;
    if (state.expecting === 'run' && !line.sending) {
      line.reset(cpu.cycle);
      core.setActivity(Activity.Running, cpu.cycle);
      cpu.hx = cpu.pull(0) << 8;
      cpu.unstack();
      cpu.cycle += 7;
      return 'run';
    }
    const symbol = line.take();
    if (symbol === undefined) return 'idle';
    if (symbol === BREAK_SIGNAL) {
      if (state.expecting === 'command') state.bytes = [];
    } else state.bytes.push(symbol);
    const answer = symbol === BREAK_SIGNAL ? [] : state.expecting === 'security' ? this.check() : this.obey();
    cpu.cycle += 2;
    if (core.activity === Activity.InMonitor) line.send([symbol, ...answer], cpu.cycle);
    return 'served';
  }

  /** 18.3.2. */
  private check(): number[] {
    const { core, state } = this;
    if (state.bytes.length < SECURITY.length) return [];
    if (state.mayUnlock) {
      state.unlocked = state.bytes.every(
        (byte, place) => byte === core.memory.byte(SECURITY.address + place),
      );
    }
    Object.assign(state, { mayUnlock: false, expecting: 'command', bytes: [] });
    this.flash.secure(!state.unlocked);
    core.patch(RAM.start, state.unlocked ? SECURITY.passedBit : 0);
    return [BREAK_SIGNAL];
  }

  /** 18.3.1.7. An unknown command is echoed and ignored. */
  private obey(): number[] {
    const { state } = this;
    const { cpu } = this.core;
    const [command, ...operands] = state.bytes;
    if (operands.length < (OPERANDS[command] ?? 0)) return [];
    state.bytes = [];
    if (command === READ || command === WRITE) state.lastAddress = ((operands[0] << 8) | operands[1]) - 1;
    const nextAddress = (): number => (state.lastAddress = (state.lastAddress + 1) & 0xffff);
    const read = (at: number): number => cpu.read(nextAddress(), at);
    if (command === READ) return [read(0)];
    if (command === IREAD) return [read(0), read(1)];
    if (command === READSP) return [((cpu.sp + 1) >> 8) & 0xff, (cpu.sp + 1) & 0xff];
    if (command === WRITE || command === IWRITE) cpu.write(nextAddress(), operands[operands.length - 1], 1);
    if (command === RUN) state.expecting = 'run';
    return [];
  }
}
