description: ATmega328P with Hall sensors, an over-current comparator on INT0, and bus voltage sensing
# This project's own wiring, not a vendor's board. Each gate has a pull-down, so a floating pin is off.
mcu: atmega328p
crystal: 8 MHz
reference: 5 V
pins:
  OC1A: ah
  PB0: al
  OC1B: bh
  PB4: bl
  OC2A: ch
  PB5: cl
  PD5: hallA
  PD6: hallB
  PD7: hallC
  FAULT: { compare: ibus, above: 8 A } # PD2, INT0
  ADC0: { voltage: 2.5 V } # the knob
  ADC1: { sense: vbus, gain: 0.1 V/V }
  ADC2: { sense: ibus, gain: 0.2 V/A, offset: 2.5 V }
