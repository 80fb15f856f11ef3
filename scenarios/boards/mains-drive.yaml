description: MR32 on a 230 V mains inverter, with a precharge relay, a brake chopper and link sensing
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
  PTC0: relay
  PTC1: brake
  FAULT1: { compare: vbus, above: 410 V }
  FAULT2: { compare: ibus, above: 30 A }
  ATD1: { sense: vbus, gain: 0.01 V/V }
  ATD3: { sense: ia, gain: 0.08 V/A, offset: 2.5 V }
  ATD4: { sense: ib, gain: 0.08 V/A, offset: 2.5 V }
  ATD5: { sense: ic, gain: 0.08 V/A, offset: 2.5 V }
  IRQ: { level: 1 }
