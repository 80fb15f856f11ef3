import { FLOATING, type Level } from '../../controller.ts';
import { pinNumber } from '../device/pinout.ts';
import type { Pins } from '../parts/module.ts';
import { BOTNEG, TOPNEG } from '../device/registers.ts';
import { BOTTOMS, lowestBit, OUTPUTS, TOPS } from './bits.ts';

const PWM1 = pinNumber('PWM1');

function driveEach(pins: Pins, outputs: number, levels: number, cycle: number): void {
  for (let rest = outputs; rest !== 0; rest &= rest - 1) {
    const output = lowestBit(rest);
    pins.claim(PWM1 + output, ((levels >> output) & 1) as Level, cycle);
  }
}

/** The last stage: polarity (12.5.4) and the three-state drivers. */
export class OutputPins {
  driven = false;
  everDriven = false;
  private levels = 0;

  drive(pins: Pins, active: number, config: number, cycle: number): void {
    const levels = active ^ (config & TOPNEG ? TOPS : 0) ^ (config & BOTNEG ? BOTTOMS : 0);
    const changed = this.driven ? levels ^ this.levels : OUTPUTS;
    if (changed === 0) return;
    this.levels = levels;
    this.driven = this.everDriven = true;
    // Off before on, so that nobody outside sees a pair overlap when there is no dead time.
    driveEach(pins, changed & ~active, levels, cycle);
    driveEach(pins, changed & active, levels, cycle);
  }

  float(pins: Pins, cycle: number): void {
    if (!this.driven) return;
    this.driven = false;
    for (let output = 0; output < 6; output++) pins.claim(PWM1 + output, FLOATING, cycle);
  }
}
