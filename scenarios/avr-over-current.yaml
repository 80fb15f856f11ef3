# The ATmega328P has no fault input in hardware: an interrupt handler turns the gates off. Compare its
# latency and its surge with those of phase-short, where the MR32's PWM module does it.
version: 1
name: ATmega328P over-current
description: Two phases short, and the AVR's interrupt handler turns the gates off.
duration: 300 ms

firmware:
  file: firmware/avr-drive/avr-drive.elf
  set: { setpoint: 2000 }
board: avr-six-step
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
load: { friction: 30 mN*m }

events:
  - { at: 240 ms, fault: short, between: [a, b], resistance: 0.2 ohm, inductance: 10 uH }

record:
  every: 10 us
  signals: [ia, ib, ic, speed, ibus, pin.FAULT, fw.faulted]

measure:
  latency: tripLatency()
  surge: max(ibus, 240 ms)

expect:
  - steadyError(speed, 2000 rpm, 210 ms, 240 ms) < 20 rpm
  - 240 ms < first(trip) < 242 ms
  - 1 us < latency < 12 us # a Hall interrupt may have to finish first
  - 8 A < surge < 20 A
  - count(handler) == 1
  - final(fw.faulted) == 1
  - never(ah or al or bh or bl or ch or cl, 242 ms)
