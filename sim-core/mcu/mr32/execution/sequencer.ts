import { Activity, Care, type Core } from '../core/core.ts';
import { hexByte, hexWord } from '../device/hex.ts';
import { BLANK_VECTOR, MONITOR_ROM, RAM, within } from '../device/memory-map.ts';
import { RESET_VECTOR } from '../device/vectors.ts';
import { warnOfErasedCode, type Insight } from '../diagnostics/insight.ts';
import type { ResetSource } from '../system/resets.ts';
import type { System } from '../system/system.ts';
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
    private readonly insight: Insight,
    private readonly shortcuts: boolean,
  ) {
    this.handlers = new Handlers(core, system, insight.returns);
    this.idleLoops = new IdleLoops(core, system);
  }

  runUntil(time: number): void {
    const { cpu, link } = this.core;
    const { debug } = this.insight;
    debug.halt = undefined;
    link.aimAt(time);
    // The last tasks may change the clock, and with it the cycle to run to.
    do {
      this.run();
      link.runBefore(cpu.cycle);
    } while (cpu.cycle < link.end && debug.halt === undefined);
    debug.beforeStep();
  }

  private run(): void {
    const { core } = this;
    const { cpu, link } = core;
    const { debug, stack } = this.insight;
    while (cpu.cycle < link.end && debug.halt === undefined) {
      link.runThrough(cpu.cycle);
      let stepped = true;
      if (core.care !== 0 || core.activity !== Activity.Running) stepped = this.stepWithCare();
      else if (cpu.requests !== 0 && cpu.mask === 0) this.handlers.takeInterrupt();
      else {
        const stop = link.nextStop();
        if (!this.shortcuts || !this.idleLoops.advance(stop)) {
          stepped = this.runInstructions(Math.ceil(Math.min(stop - cpu.cycle, LONGEST_SLICE)) | 0);
        }
      }
      if (cpu.sp < cpu.stackFloor) stack.deepened();
      if (core.care !== 0 && stepped) this.afterStep();
    }
  }

  /** Returns whether the CPU ran an instruction or entered a handler. */
  private stepWithCare(): boolean {
    const { core } = this;
    const { cpu, link } = core;
    const { breaks } = this.system;
    const { writes, watches, debug } = this.insight;
    if (core.care & Care.Writes) writes.beforeStep();
    if (core.care & Care.Watches && core.activity !== Activity.Running) watches.afterStep();
    link.runThrough(cpu.cycle);
    if (core.care & Care.Debugger) debug.beforeStep();
    if (debug.halt) return false;

    if (core.activity === Activity.InReset) return this.rest();
    if (core.activity === Activity.Starting) return this.start();
    if (core.activity === Activity.InMonitor) return this.serveMonitor();
    if (core.care & Care.Break && breaks.isDue()) this.handlers.takeBreak();
    else if (cpu.requests !== 0 && cpu.mask === 0) this.handlers.takeInterrupt();
    else if (core.activity === Activity.Asleep) return this.rest();
    else {
      if (!this.runInstructions(1)) return false;
      if (core.care & Care.Break) breaks.executed(cpu.current);
    }
    return true;
  }

  private afterStep(): void {
    const { core } = this;
    const { writes, watches, changedH, debug } = this.insight;
    if (core.care & Care.ChangedH) changedH.afterStep();
    if (core.care & Care.Writes) writes.afterStep();
    if (core.care & Care.Watches) watches.afterStep();
    if (core.care & Care.Debugger) debug.afterStep();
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
    const { writes, stack, debug } = this.insight;
    const { address } = cpu.next;
    core.disturb();
    writes.arriving(address);
    const hasBreakpoint = debug.hasBreakpoint(address);
    if (hasBreakpoint && debug.haltsBefore(address)) return false;
    if (!within(RAM, address) && (this.system.flash.secured || !core.memory.isFlash(address))) {
      return this.fetchFromNowhere(address);
    }
    warnOfErasedCode(core, address);
    stack.decoded(cpu.program.decode(cpu.next), address);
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
      this.insight.returns.afterRti();
      this.handlers.returned();
    } else if (mnemonic === 'SWI') this.handlers.takeSwi();
    else if (mnemonic === 'WAIT') this.fallAsleep();
    else if (mnemonic === 'TXS' || mnemonic === 'RSP') {
      this.insight.stack.moved(false);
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
    this.insight.stack.moved(true);
    this.insight.returns.reset();
    this.insight.writes.startUp();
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
