description: MR32 with Hall sensors, fault comparators, and current and voltage sensing
# This project's own wiring, not a vendor's board.
mcu: mr32
crystal: 4 MHz
reference: 5 V
pins:
  PWM1: ah
  PWM2: al
  PWM3: bh
  PWM4: bl
  PWM5: ch
  PWM6: cl
  PTE4: hallA
  PTE5: hallB
  PTE6: hallC
  FAULT1: { compare: vbus, above: 32 V }
  FAULT2: { compare: ibus, above: 8 A }
  IS1: { sign: ia }
  IS2: { sign: ib }
  IS3: { sign: ic }
  ATD0: { voltage: 2.5 V } # the knob
  ATD1: { sense: vbus, gain: 0.1 V/V }
  ATD2: { sense: ibus, gain: 0.2 V/A, offset: 2.5 V }
  ATD3: { sense: ia, gain: 0.2 V/A, offset: 2.5 V }
  ATD4: { sense: ib, gain: 0.2 V/A, offset: 2.5 V }
  ATD5: { sense: ic, gain: 0.2 V/A, offset: 2.5 V }
  ATD7: { sense: va, gain: 0.1 V/V }
  ATD8: { sense: vb, gain: 0.1 V/V }
  ATD9: { sense: vc, gain: 0.1 V/V }
  IRQ: { level: 1 }
