import type { Instrumentation } from '../../instrumentation/instrumentation.ts';
import { Activity, STEP_FOR_BREAK, STEP_FOR_CHANGED_H, type Core } from '../core/core.ts';
import { hexByte, hexWord } from '../device/hex.ts';
import { BLANK_VECTOR, MONITOR_ROM, RAM, within } from '../device/memory-map.ts';
import { RESET_VECTOR } from '../device/vectors.ts';
import { warnOfErasedCode, type Diagnostics } from '../diagnostics/diagnostics.ts';
import type { ResetSource } from '../system/resets.ts';
import type { System } from '../system/system.ts';
import type { Bus } from './bus.ts';
import { Handlers } from './handlers.ts';
import { IdleLoops } from './idle-loops.ts';

/** Bus cycles. It keeps the loop's count small, and gives idle loops a chance to be noticed. */
const LONGEST_SLICE = 4096;

/** Decides what the CPU does next: run instructions up to the next event, take an interrupt, sleep or start. */
export class Sequencer {
  private readonly handlers: Handlers;
  private readonly idleLoops: IdleLoops;

  constructor(
    private readonly core: Core,
    private readonly system: System,
    bus: Bus,
    private readonly instrumentation: Instrumentation,
    private readonly diagnostics: Diagnostics,
    private readonly shortcuts: boolean,
  ) {
    this.handlers = new Handlers(core, system, diagnostics.returns);
    this.idleLoops = new IdleLoops(core, system, bus);
  }

  runUntil(time: number): void {
    const { cpu, link } = this.core;
    const { debug } = this.instrumentation;
    debug.halt = undefined;
    link.aimAt(time);
    // The last tasks may change the clock, and with it the cycle to run to.
    do {
      this.run();
      link.runBefore(cpu.cycle);
    } while (cpu.cycle < link.end && debug.halt === undefined);
    debug.haltIfRequested();
  }

  private run(): void {
    const { core } = this;
    const { cpu, link } = core;
    const { debug } = this.instrumentation;
    while (cpu.cycle < link.end && debug.halt === undefined) {
      link.runThrough(cpu.cycle);
      let stepped = true;
      if (core.singleStepReasons !== 0 || core.activity !== Activity.Running) stepped = this.singleStep();
      else if (cpu.requests !== 0 && cpu.mask === 0) this.handlers.takeInterrupt();
      else {
        const stop = link.nextStop();
        if (!this.shortcuts || !this.idleLoops.advance(stop)) {
          stepped = this.runInstructions(Math.ceil(Math.min(stop - cpu.cycle, LONGEST_SLICE)) | 0);
        }
      }
      if (cpu.sp < cpu.stackFloor) this.diagnostics.stackOverrun.deepened();
      if (core.singleStepReasons !== 0 && stepped) this.afterStep();
    }
  }

  /** Returns whether the CPU ran an instruction or entered a handler. */
  private singleStep(): boolean {
    const { core } = this;
    const { cpu, link } = core;
    const { breaks } = this.system;
    const { debug } = this.instrumentation;
    this.instrumentation.beforeStep();
    link.runThrough(cpu.cycle);
    debug.haltIfRequested();
    if (debug.halt) return false;

    if (core.activity === Activity.InReset) return this.rest();
    if (core.activity === Activity.Starting) return this.start();
    if (core.activity === Activity.InMonitor) return this.serveMonitor();
    if (core.singleStepReasons & STEP_FOR_BREAK && breaks.isDue()) this.handlers.takeBreak();
    else if (cpu.requests !== 0 && cpu.mask === 0) this.handlers.takeInterrupt();
    else if (core.activity === Activity.Asleep) return this.rest();
    else {
      if (!this.runInstructions(1)) return false;
      if (core.singleStepReasons & STEP_FOR_BREAK) breaks.executed(cpu.current);
    }
    return true;
  }

  private afterStep(): void {
    if (this.core.singleStepReasons & STEP_FOR_CHANGED_H) this.diagnostics.changedH.afterStep();
    this.instrumentation.afterStep();
  }

  /** Returns false if the last thing that happened was not an instruction. */
  private runInstructions(cycles: number): boolean {
    const { cpu } = this.core;
    if (cpu.run(cycles)) return true;
    return cpu.program.isDecoded(cpu.pc) ? this.runRare() : this.runUndecoded();
  }

  private runUndecoded(): boolean {
    const { core } = this;
    const { cpu } = core;
    const { address } = cpu.next;
    core.disturb();
    if (!this.instrumentation.fetching(address)) return false;
    const hasBreakpoint = this.instrumentation.debug.hasBreakpoint(address);
    if (!within(RAM, address) && (this.system.flash.secured || !core.memory.isFlash(address))) {
      return this.fetchFromNowhere(address);
    }
    warnOfErasedCode(core, address);
    this.diagnostics.stackOverrun.decoded(cpu.program.decode(cpu.next), address);
    const stepped = this.runInstructions(1);
    if (hasBreakpoint) cpu.program.withhold(address);
    return stepped;
  }

  private runRare(): boolean {
    const { core } = this;
    const { cpu } = core;
    const { mnemonic, address } = cpu.next;
    if (mnemonic === '' || mnemonic === 'STOP') return this.illegalOpcode(address);
    core.disturb();
    cpu.executeRare();
    if (mnemonic === 'RTI') {
      this.diagnostics.returns.afterRti();
      this.handlers.returned();
    } else if (mnemonic === 'SWI') this.handlers.takeSwi();
    else if (mnemonic === 'WAIT') this.fallAsleep();
    else if (mnemonic === 'TXS' || mnemonic === 'RSP') {
      this.instrumentation.stack.moved();
      core.interrupts.abandon(cpu.sp, cpu.cycle);
    }
    return true;
  }

  /** Lets time pass without the CPU. */
  private rest(): false {
    const { cpu, link } = this.core;
    const stop = this.shortcuts ? Math.ceil(link.nextStop()) : 0;
    cpu.cycle = Math.max(stop, cpu.cycle + 1);
    return false;
  }

  private start(): boolean {
    const { core } = this;
    const { cpu } = core;
    const { cop, monitor } = this.system;
    if (core.memory.word(RESET_VECTOR) === BLANK_VECTOR && monitor.mayForce(cpu.cycle)) {
      return this.reset('monitor-entry', 'the reset vector is blank, which forces monitor mode');
    }
    core.setActivity(Activity.Running, cpu.cycle);
    cop.start(cpu.cycle);
    cpu.reset(monitor.vector(RESET_VECTOR));
    cpu.currentPc = cpu.pc;
    this.diagnostics.returns.reset();
    this.instrumentation.started();
    return true;
  }

  private fallAsleep(): void {
    const { core } = this;
    core.link.runBefore(core.cpu.cycle);
    if (core.activity !== Activity.Running) return;
    this.system.flash.cpuSleeps(core.cpu.cycle);
    core.setActivity(Activity.Asleep, core.cpu.cycle);
  }

  private serveMonitor(): boolean {
    const outcome = this.system.monitor.step();
    if (outcome === 'run') this.handlers.returned();
    return outcome === 'idle' ? this.rest() : outcome === 'run';
  }

  private fetchFromNowhere(address: number): boolean {
    const { core } = this;
    if (this.system.monitor.enter(address)) return true;
    if (within(MONITOR_ROM, address)) {
      const message = `The firmware jumped to ${hexWord(address)} in the monitor ROM, whose code is not published. Here that resets the chip.`;
      core.warn('monitor-rom', message, core.cpu.cycle, core.cpu.currentPc);
    }
    const place = core.memory.isFlash(address)
      ? 'in FLASH that is secured'
      : 'which is neither FLASH nor RAM';
    const cause = `the CPU went to ${hexWord(address)}, ${place}`;
    return this.reset('illegal-address', cause, core.cpu.currentPc);
  }

  private illegalOpcode(address: number): boolean {
    const { cpu, memory } = this.core;
    const { mnemonic, next } = cpu.next;
    const second = next - address === 2 ? hexByte(memory.byte(address + 1)).slice(1) : '';
    const what =
      mnemonic === 'STOP'
        ? 'STOP, which this part treats as an illegal opcode,'
        : `the illegal opcode ${hexByte(memory.byte(address))}${second}`;
    return this.reset('illegal-opcode', `${what} was met at ${hexWord(address)}`);
  }

  private reset(source: Exclude<ResetSource, 'pin'>, cause: string, address?: number): false {
    this.system.resets.trigger(source, this.core.cpu.cycle, cause, address);
    return false;
  }
}
