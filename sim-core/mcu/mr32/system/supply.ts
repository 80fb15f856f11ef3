import { Stateful } from '../../../base/state.ts';
import { Activity, type Core } from '../core/core.ts';
import { RAM } from '../device/memory-map.ts';
import { mapRegister, type Module } from '../parts/module.ts';
import type { Task } from '../parts/scheduler.ts';
import { LVIPWR, LVIRST } from '../device/registers.ts';
import type { Resets } from './resets.ts';

const LVIOUT = 0x80;
const TRPSEL = 0x20;

// Volts (19.5, 19.6); the LVI's are the typical values.
const TEN_PERCENT = { trip: 4.15, recovery: 4.36 };
const FIVE_PERCENT = { trip: 4.35, recovery: 4.44 };
const RATED = { min: 4.5, max: 5.5 };
const RAM_RETENTION = 1.3;
const POWER_ON_REARM = 0.1;
const TEST_VOLTAGE_ABOVE_VDD = 2.5;

const RESET_FILTER_BUS_CYCLES = 9;
const OUTPUT_FILTER_CRYSTAL_CYCLES = 36;

const volts = (value: number): string => `${Number(value.toPrecision(3))} V`;

/** VDD as the chip sees it: the low-voltage inhibit (chapter 9), and the loss of power. */
export class Supply extends Stateful implements Module {
  protected readonly state = {
    vdd: 5,
    control: 0,
    /** The crystal cycle since which VDD has been below the trip level. */
    lowSince: Infinity,
    /** LVIOUT, once VDD is back between the two levels. */
    tripped: false,
    holding: false as false | 'low-voltage' | 'power-on',
  };
  private readonly filter: Task;

  constructor(
    private readonly core: Core,
    private readonly resets: Resets,
  ) {
    super();
    this.filter = core.scheduler.createTask((cycle) => this.holdReset('low-voltage', cycle));
    mapRegister(core, 'LVISCR', {
      peek: (cycle) => this.state.control | (this.output(cycle) ? LVIOUT : 0),
      write: (value, cycle) => {
        this.state.control = value & TRPSEL;
        this.compare(cycle);
      },
    });
  }

  powerOn(cycle: number): void {
    const { state } = this;
    if (state.vdd <= TEN_PERCENT.recovery) return this.holdReset('power-on', cycle);
    this.resets.trigger('power-on', cycle);
    if (state.vdd < RATED.min) this.warnOfLowSupply(cycle);
  }

  setVoltage(vdd: number, cycle: number): void {
    const { core, state } = this;
    const before = state.vdd;
    state.vdd = vdd;
    if (vdd < RAM_RETENTION && before >= RAM_RETENTION) this.loseRam();
    if (cycle > 0 && vdd < POWER_ON_REARM && state.holding !== 'power-on') this.holdReset('power-on', cycle);
    if (state.holding && vdd > TEN_PERCENT.recovery) {
      state.holding = false;
      this.resets.supplyIsBack(cycle);
    }
    this.compare(cycle);
    if (vdd > RATED.max)
      core.warn('supply-range', `VDD is ${volts(vdd)}, above the chip's rated 5.5 V.`, cycle);
  }

  /** Whether IRQ or RST is at the voltage that opens monitor mode and protected FLASH. */
  hasTestVoltage(pin: number, cycle: number): boolean {
    const { pins, link } = this.core;
    return pins.level(pin) === 1 && link.volts(pin, cycle) >= this.state.vdd + TEST_VOLTAGE_ABOVE_VDD;
  }

  explainHold(): string | undefined {
    const { holding, vdd } = this.state;
    if (!holding) return undefined;
    return `The chip is held in reset: VDD is ${volts(vdd)}, and must rise above ${volts(TEN_PERCENT.recovery)}.`;
  }

  reset(cycle: number): void {
    this.state.control = 0;
    this.state.tripped = false;
    this.compare(cycle);
  }

  configChanged(cycle: number): void {
    this.compare(cycle);
  }

  private output(cycle: number): boolean {
    const { lowSince, tripped } = this.state;
    return tripped || this.core.clock.crystalAt(cycle) >= lowSince + OUTPUT_FILTER_CRYSTAL_CYCLES;
  }

  private compare(cycle: number): void {
    const { core, state, filter } = this;
    const { trip, recovery } = state.control & TRPSEL ? FIVE_PERCENT : TEN_PERCENT;
    const powered = (core.config & LVIPWR) !== 0;
    const low = powered && state.vdd <= trip;
    state.tripped = powered && state.vdd <= recovery && this.output(cycle);
    state.lowSince = low ? Math.min(state.lowSince, core.clock.crystalAt(cycle)) : Infinity;
    const resetting = low && (core.config & LVIRST) !== 0 && !state.holding;
    core.scheduler.schedule(
      filter,
      resetting ? Math.min(filter.due, Math.ceil(cycle) + RESET_FILTER_BUS_CYCLES) : Infinity,
    );
    if (state.vdd < RATED.min && !resetting && core.activity !== Activity.InReset)
      this.warnOfLowSupply(cycle);
  }

  private warnOfLowSupply(cycle: number): void {
    const message = `VDD is ${volts(this.state.vdd)}, below the chip's rated 4.5 V, and the LVI does not reset it. A real chip may misbehave; this one runs on.`;
    this.core.warn('supply-range', message, cycle);
  }

  private holdReset(source: 'low-voltage' | 'power-on', cycle: number): void {
    const { state } = this;
    const known = cycle === 0 || state.holding;
    state.holding = source;
    this.resets.hold(source, cycle, known ? undefined : `VDD fell to ${volts(state.vdd)}`);
  }

  private loseRam(): void {
    const { core } = this;
    for (let address = RAM.start; address < RAM.end; address++) core.patch(address, 0);
    core.memory.loseRam();
  }
}
