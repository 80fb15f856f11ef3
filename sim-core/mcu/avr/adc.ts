import type { AVRADC, CPU } from 'avr8js';
import { Stateful, type Savable } from '../../base/state.ts';
import { aroundWrite, fieldsOf, type Avr8js } from './avr8js.ts';
import { pinNumber } from './ports.ts';
import type { Warn } from './unmodelled.ts';

// ADCSRA
const ADEN = 0x80;
const ADSC = 0x40;
const ADIF = 0x10;

/** The input is held this many ADC clocks before the result: 1.5 into a conversion of 13, or 13.5 into the first. */
const CLOCKS_AFTER_HOLD = 11.5;
const CODES = 1024;
const NO_PIN = -1;
const INPUT_PINS = Array.from({ length: 8 }, (_, channel) => pinNumber(`ADC${channel}`));

/** avr8js's ADC, made to hold its input when the chip does rather than at the start. */
export class Adc extends Stateful {
  private readonly adc: AVRADC;
  /** `pin` has yet to be sampled, unless it is NO_PIN. */
  protected readonly state: { adc: Savable; due: number; pin: number; volts: number; end: number };

  constructor(
    avr8js: Avr8js,
    cpu: CPU,
    reference: number,
    private readonly sample: (pin: number) => number,
    warn: Warn,
  ) {
    super();
    const { adcConfig, ADCMuxInputType } = avr8js;
    const adc = (this.adc = new avr8js.AVRADC(cpu, adcConfig));
    const state = (this.state = { adc: fieldsOf(adc), due: Infinity, pin: NO_PIN, volts: 0, end: 0 });
    adc.avcc = adc.aref = reference;
    adc.onADCRead = (input) => {
      if (input.type === ADCMuxInputType.Temperature) {
        warn('avr-temperature', 'The temperature sensor is not modelled on the ATmega328P: it reads 0.');
      }
      state.pin = input.type === ADCMuxInputType.SingleEnded ? INPUT_PINS[input.channel] : NO_PIN;
      state.volts = input.type === ADCMuxInputType.Constant ? input.voltage : 0;
      state.end = cpu.cycles + adc.sampleCycles;
      state.due = state.end - (state.pin === NO_PIN ? 0 : CLOCKS_AFTER_HOLD * adc.prescaler);
    };
    // avr8js stores ADIF and ADSC as written. On the chip a 1 clears the first, and a 0 leaves both alone.
    aroundWrite(cpu, adcConfig.ADCSRA, (value, write) => {
      const old = cpu.data[adcConfig.ADCSRA];
      const busy = (old & ADSC) | (value & ADEN ? value & ADSC : 0);
      if (value & ADIF)
        cpu.clearInterrupt((adc as unknown as { ADC: Parameters<CPU['clearInterrupt']>[0] }).ADC);
      write((value & ~(ADSC | ADIF)) | busy | (old & ADIF & ~value));
    });
  }

  get due(): number {
    return this.state.due;
  }

  /** At `due`. */
  step(): void {
    const { adc, state } = this;
    if (state.pin !== NO_PIN) {
      state.volts = this.sample(state.pin);
      state.pin = NO_PIN;
      state.due = state.end;
      return;
    }
    state.due = Infinity;
    const code = Math.floor((CODES * state.volts) / adc.referenceVoltage);
    adc.completeADCRead(Math.max(0, Math.min(code, CODES - 1)));
  }
}
