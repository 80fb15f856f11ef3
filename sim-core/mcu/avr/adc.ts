import type { AVRADC, CPU } from 'avr8js';
import { aroundWrite, fieldsOf, type Avr8js, type Fields } from './avr8js.ts';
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

export interface ConverterState {
  fields: Fields;
  due: number;
  conversion: Conversion;
}

interface Conversion {
  /** The pin that has yet to be sampled, or NO_PIN. */
  pin: number;
  volts: number;
  end: number;
}

/** avr8js's ADC, made to hold its input when the chip does rather than at the start. */
export class Converter {
  due = Infinity;
  private readonly adc: AVRADC;
  private conversion: Conversion = { pin: NO_PIN, volts: 0, end: 0 };

  constructor(
    avr8js: Avr8js,
    cpu: CPU,
    reference: number,
    private readonly sample: (pin: number) => number,
    warn: Warn,
  ) {
    const { adcConfig, ADCMuxInputType } = avr8js;
    const adc = (this.adc = new avr8js.AVRADC(cpu, adcConfig));
    adc.avcc = adc.aref = reference;
    adc.onADCRead = (input) => {
      const { conversion } = this;
      if (input.type === ADCMuxInputType.Temperature) {
        warn('avr-temperature', 'The temperature sensor is not modelled on the ATmega328P: it reads 0.');
      }
      conversion.pin = input.type === ADCMuxInputType.SingleEnded ? INPUT_PINS[input.channel] : NO_PIN;
      conversion.volts = input.type === ADCMuxInputType.Constant ? input.voltage : 0;
      conversion.end = cpu.cycles + adc.sampleCycles;
      this.due = conversion.end - (conversion.pin === NO_PIN ? 0 : CLOCKS_AFTER_HOLD * adc.prescaler);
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

  /** At `due`. */
  step(): void {
    const { adc, conversion } = this;
    if (conversion.pin !== NO_PIN) {
      conversion.volts = this.sample(conversion.pin);
      conversion.pin = NO_PIN;
      this.due = conversion.end;
      return;
    }
    this.due = Infinity;
    const code = Math.floor((CODES * conversion.volts) / adc.referenceVoltage);
    adc.completeADCRead(Math.max(0, Math.min(code, CODES - 1)));
  }

  save(): ConverterState {
    return { fields: fieldsOf(this.adc), due: this.due, conversion: { ...this.conversion } };
  }

  restore({ fields, due, conversion }: ConverterState): void {
    Object.assign(this.adc, fields);
    this.due = due;
    this.conversion = { ...conversion };
  }
}
