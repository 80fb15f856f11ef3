import { Stateful } from '../../../base/state.ts';
import { hexByte } from '../device/hex.ts';
import { pinNumber } from '../device/pinout.ts';
import { interruptNumber } from '../device/vectors.ts';
import { mapRegister, type Chip, type Module } from '../parts/module.ts';
import type { Task } from '../parts/scheduler.ts';
import { BOTNEG, EDGE, INDEP, TOPNEG } from '../device/registers.ts';
import { DISX, DISY, ISENS, LDOK, OUTCTL, OUTPUTS, PRSC, PWMEN, PWMF, PWMINT, TOPS } from './bits.ts';
import { mapBuffers } from './buffers.ts';
import { cyclesPerReload, MODULUS } from './control-registers.ts';
import {
  explainIdle,
  lostFlagMessage,
  tripMessage,
  unloadedStartMessage,
  unseenFaultWarning,
  WARNINGS,
} from './diagnostics.ts';
import { faultBit } from './fault-logic.ts';
import { PwmmcParts } from './parts.ts';
import { GRACE } from './watches.ts';

const FAULT_NAMES = ['FAULT1', 'FAULT2', 'FAULT3', 'FAULT4'] as const;
const FAULT_PINS = FAULT_NAMES.map(pinNumber);
const FAULT_SOURCES = FAULT_NAMES.map(interruptNumber);
const SENSE_PINS = ['IS1', 'IS2', 'IS3'].map(pinNumber);
const RELOAD_SOURCE = interruptNumber('PWM');

/**
 * The motor-control PWM (chapter 12). One task, `update`, works out the whole signal path for a bus cycle.
 * Writes and pin edges only ask for it, so that what coincides in one bus cycle makes no glitch.
 */
export class Pwmmc extends Stateful implements Module {
  protected readonly state = new PwmmcParts();
  private readonly task: Task;
  private readonly lostFlagTask: Task;
  /** The pairs whose switches have only DEADTM to keep them apart. */
  private readonly barePairs: number;

  constructor(private readonly chip: Chip) {
    super();
    this.task = chip.scheduler.createTask((cycle) => this.update(cycle));
    this.lostFlagTask = chip.scheduler.createTask((cycle) => this.warnOfLostFlag(cycle));
    this.barePairs = [0, 2, 4].reduce(
      (pairs, top) => (chip.needsDeadTime(`PWM${top + 1}`, `PWM${top + 2}`) ? pairs | (1 << top) : pairs),
      0,
    );
    this.mapControlRegisters();
    mapBuffers(chip, this.state);
    this.listen();
  }

  /** Reload points that came while the interrupt for the one before was still unserved. */
  get missedReloads(): number {
    return this.state.missedReloads;
  }

  /** In bus cycles, while the counter runs. */
  period(): number | undefined {
    return this.state.generator.currentPeriod();
  }

  explainIdle(): string | undefined {
    return explainIdle(this.state, this.chip.config);
  }

  reset(cycle: number): void {
    const { chip, state } = this;
    const levels = (pins: number[]): number =>
      pins.reduce((set, pin, index) => set | (chip.pins.level(pin) << (2 * index)), 0);
    state.registers.reset();
    state.counterLatch.reset();
    state.generator.reset();
    state.sense.reset(cycle, levels(SENSE_PINS));
    state.manual = false;
    state.deadTime.clear();
    state.deadTime.length = 0xff;
    state.faults.reset(cycle, levels(FAULT_PINS));
    state.loadWatch.reset();
    state.active = 0;
    chip.scheduler.cancel(this.task);
    state.outputPins.float(chip.pins, cycle);
    this.requestReload(cycle);
    this.requestFaults(cycle);
  }

  configChanged(cycle: number): void {
    const { config } = this.chip;
    if (this.state.outputPins.driven && config & (EDGE | BOTNEG | TOPNEG | INDEP)) {
      this.warn('pwm-config-late', cycle);
    }
    this.senseBefore(cycle);
    if (config & INDEP) this.state.deadTime.clear();
    this.updateAt(cycle);
  }

  private update(cycle: number): void {
    const { chip, state } = this;
    const { registers, generator, deadTime, faults, outputPins } = state;
    const { config } = chip;
    this.senseBefore(cycle);
    const cycleStart = cycle === generator.nextStart;
    if (cycleStart) this.beginCycle(cycle, config);

    const outputControl = (registers.pwmout & OUTCTL) !== 0;
    if (outputControl || cycleStart || !generator.running) state.manual = outputControl;
    const { manual } = state;
    let next = Infinity;
    if (!faults.quiet(registers.pctl1)) {
      this.updateFaults(cycle, cycleStart || outputControl);
      if (faults.settling()) next = cycle + 1;
    }

    let active: number;
    if (config & INDEP) {
      const generated = generator.outputsAt(cycle, manual ? 0 : OUTPUTS & ~faults.disabled);
      active = manual ? registers.pwmout & OUTPUTS : generated;
    } else {
      const generated = generator.outputsAt(cycle, manual ? 0 : TOPS);
      const ended = deadTime.update(cycle, manual ? registers.pwmout & TOPS : generated);
      if (ended !== 0) state.sense.deadTimeEnded(ended);
      if (!registers.written.DEADTM && deadTime.running !== 0) this.warn('pwm-dead-time-default', cycle);
      active = deadTime.outputs() & (manual ? registers.pwmout | TOPS : OUTPUTS);
      if (deadTime.nextEnd < next) next = deadTime.nextEnd;
    }
    chip.scheduler.schedule(this.task, next < generator.nextChange ? next : generator.nextChange);

    const driven = manual || generator.running;
    active = driven ? active & ~faults.disabled : 0;
    if (driven) outputPins.drive(chip.pins, active, config, cycle);
    else outputPins.float(chip.pins, cycle);
    if (deadTime.length === 0 && (config & INDEP) === 0) this.checkHandover(active, cycle);
    if (faults.unseen !== 0) this.checkUnseenFaults(active, cycle);
    state.active = active;
  }

  private checkHandover(active: number, cycle: number): void {
    const before = this.state.active;
    const swapped = (before & (active >> 1)) | ((before >> 1) & active);
    if (swapped & this.barePairs) this.warn('pwm-dead-time-zero', cycle, this.state.deadTimeWrittenBy);
  }

  private checkUnseenFaults(active: number, cycle: number): void {
    const { faults } = this.state;
    for (let rest = faults.unseen; rest !== 0; rest &= rest - 1) {
      const fault = rest & -rest;
      if ((faults.outputsOf(fault, 0) & active) === 0) continue;
      faults.unseen &= ~fault;
      this.chip.warn(...unseenFaultWarning(fault), cycle);
    }
  }

  private beginCycle(cycle: number, config: number): void {
    const { state } = this;
    const { registers, generator, sense } = state;
    // No current has been sensed before the first PWM cycle (12.7).
    if (!generator.running) sense.latched = 0;
    if (!generator.running || --state.cyclesToReload === 0) this.reload(cycle);
    generator.beginCycle(cycle, config, sense.evenPairs(registers.pctl1, registers.pctl2));
  }

  /** 12.4.1. */
  private reload(cycle: number): void {
    const { state } = this;
    const { registers, generator, loadWatch } = state;
    const { pctl2, words } = registers;
    const modulus = words[MODULUS];
    if (registers.pctl1 & LDOK) {
      generator.load(modulus, pctl2 & PRSC, words);
      registers.pctl1 &= ~LDOK;
      loadWatch.loaded(generator.running);
      if (modulus === 0) this.warn('pwm-modulus-zero', cycle);
    } else if (loadWatch.waiting || !generator.running) this.checkUnloaded(cycle);
    state.cyclesToReload = cyclesPerReload(pctl2);
    const unserved = registers.flags.value !== 0;
    registers.flags.set(PWMF);
    if ((registers.pctl1 & PWMINT) === 0) return;
    if (!unserved) this.requestReload(cycle);
    else if (generator.running) state.missedReloads++;
  }

  /** At a reload point without LDOK. */
  private checkUnloaded(cycle: number): void {
    const { chip } = this;
    const { registers, generator, loadWatch } = this.state;
    const { pctl2, words } = registers;
    if (!loadWatch.everLoaded && !generator.running) {
      chip.note('pwm-enabled-before-load', unloadedStartMessage(generator.modulus), cycle);
    }
    if (!loadWatch.waiting) return;
    if (generator.holds(words[MODULUS], pctl2 & PRSC, words)) return loadWatch.forget();
    if (!loadWatch.passedOver(cycle, generator.running, chip.clock.busFrequency)) return;
    const code = 'pwm-values-not-loaded';
    if (loadWatch.everLoaded) this.warn(code, cycle, loadWatch.address);
    else if (!loadWatch.toldOfFirst) {
      loadWatch.toldOfFirst = true;
      chip.report('warning', code, WARNINGS[code], cycle, loadWatch.address);
    }
  }

  private acknowledge(value: number, cycle: number): void {
    const { chip } = this;
    const { faults, acknowledgeWatch: watch } = this.state;
    if (chip.flagsProtected || ((faults.flags | watch.lost) & value) === 0) return;
    if (watch.written(value, chip.bitsWrittenBack(watch.readBy), faults.flags, chip.instructionAddress)) {
      chip.scheduler.schedule(this.lostFlagTask, Math.min(this.lostFlagTask.due, cycle + GRACE));
    }
    faults.flags &= ~value;
    this.requestFaults(cycle);
    this.updateAt(cycle);
  }

  private warnOfLostFlag(cycle: number): void {
    const watch = this.state.acknowledgeWatch;
    if (watch.lost !== 0) this.chip.warn('pwm-ftack-rmw', lostFlagMessage(watch.lost), cycle, watch.lostBy);
    watch.lost = 0;
  }

  private updateFaults(cycle: number, mayRelease: boolean): void {
    const { faults, registers, outputPins } = this.state;
    const { flags, latches, disabled } = faults;
    faults.update(cycle, registers.pctl1, mayRelease);
    if (faults.flags !== flags) this.requestFaults(cycle);
    const tripped = faults.latches & ~latches;
    if (tripped === 0 || !outputPins.driven) return;
    for (let index = 0; index < 4; index++) {
      const outputs = faults.outputsOf(tripped & faultBit(index), 0);
      if (outputs & ~disabled) {
        this.chip.report('trip', FAULT_NAMES[index], tripMessage(index, outputs), cycle);
      }
    }
  }

  private senseBefore(cycle: number): void {
    const { sense, registers, deadTime, generator } = this.state;
    sense.sampleBefore(cycle, registers.pctl1, deadTime.running, generator.senseAt);
  }

  private updateAt(cycle: number): void {
    if (cycle < this.task.due) this.chip.scheduler.schedule(this.task, cycle);
  }

  private requestReload(cycle: number): void {
    const { pctl1, flags } = this.state.registers;
    this.chip.request(RELOAD_SOURCE, (pctl1 & PWMINT) !== 0 && flags.value !== 0, cycle);
  }

  private requestFaults(cycle: number): void {
    const requests = this.state.faults.requests();
    for (let index = 0; index < 4; index++) {
      this.chip.request(FAULT_SOURCES[index], (requests & faultBit(index)) !== 0, cycle);
    }
  }

  private warn(code: keyof typeof WARNINGS, cycle: number, address?: number): void {
    this.chip.warn(code, WARNINGS[code], cycle, address);
  }

  private listen(): void {
    const { pins } = this.chip;
    const { faults, sense } = this.state;
    FAULT_PINS.forEach((pin, index) =>
      pins.listen(pin, (level, cycle) => {
        const firstSample = Math.ceil(cycle);
        faults.sampleBefore(firstSample);
        faults.levels = (faults.levels & ~faultBit(index)) | (level << (2 * index));
        this.updateAt(firstSample + 1);
      }),
    );
    SENSE_PINS.forEach((pin, pair) =>
      pins.listen(pin, (level, cycle) => {
        this.senseBefore(Math.ceil(cycle));
        sense.levels = (sense.levels & ~(1 << (2 * pair))) | (level << (2 * pair));
      }),
    );
  }

  private writePctl1(value: number, cycle: number): void {
    const { registers, generator } = this.state;
    const changed = registers.pctl1 ^ value;
    if (changed & (ISENS | PWMEN)) this.senseBefore(cycle);
    if (registers.writePctl1(value, this.chip.flagsProtected)) this.warn('pwm-ldok-ignored', cycle);
    this.requestReload(cycle);
    // The counter starts one bus cycle after PWMEN, and stops with it (figure 12-32).
    if (changed & value & PWMEN) generator.nextStart = cycle + 1;
    else if (changed & PWMEN) generator.stop();
    if (changed & (DISX | DISY | PWMEN)) this.updateAt(cycle);
  }

  private mapControlRegisters(): void {
    const { chip } = this;
    const { registers, counterLatch, generator, sense, deadTime, faults, acknowledgeWatch } = this.state;
    mapRegister(chip, 'PCTL1', {
      peek: () => registers.peekPctl1(),
      read: () => registers.readPctl1(chip.flagsProtected),
      write: (value, cycle) => this.writePctl1(value, cycle),
    });
    mapRegister(chip, 'FCR', {
      peek: () => faults.control,
      write: (value, cycle) => {
        faults.control = value;
        this.requestFaults(cycle);
        this.updateAt(cycle);
      },
    });
    mapRegister(chip, 'FSR', { peek: () => faults.status() });
    mapRegister(chip, 'FTACK', {
      peek: () => sense.deadTimeBits,
      read: () => {
        acknowledgeWatch.readBy = chip.instructionAddress;
        return sense.deadTimeBits;
      },
      write: (value, cycle) => this.acknowledge(value, cycle),
    });
    mapRegister(chip, 'PWMOUT', {
      peek: () => registers.pwmout,
      write: (value, cycle) => {
        registers.pwmout = value & (OUTCTL | OUTPUTS);
        this.updateAt(cycle);
      },
    });
    counterLatch.map(chip, 'PCNT', (cycle) => generator.countAt(cycle));
    this.mapWriteOnce(
      'DEADTM',
      () => deadTime.length,
      (value) => {
        deadTime.length = value;
        this.state.deadTimeWrittenBy = chip.instructionAddress;
      },
    );
    this.mapWriteOnce(
      'DISMAP',
      () => faults.map,
      (value) => faults.setMap(value),
    );
  }

  private mapWriteOnce(name: 'DEADTM' | 'DISMAP', peek: () => number, store: (value: number) => void): void {
    const { chip } = this;
    const { registers } = this.state;
    const code = `write-once-${name.toLowerCase()}`;
    mapRegister(chip, name, {
      peek,
      write: (value, cycle) => {
        if (registers.written[name]) {
          const outcome = `${hexByte(value)} was ignored, and it keeps ${hexByte(peek())}`;
          chip.warn(code, `Second write to the write-once register ${name}: ${outcome}.`, cycle);
          return;
        }
        registers.written[name] = true;
        store(value);
        this.updateAt(cycle);
      },
    });
  }
}
