# The Hall drive starts the motor and holds 2000 rpm through a load step. Then two phases touch:
# the link current surges, the comparator raises FAULT2, the PWM module turns the gates off, and the
# firmware's handler keeps them off. The motor brakes into the short.
version: 1
name: Phase short after a load step
description: The motor starts and takes a load, then two phases short and FAULT2 trips.
duration: 400 ms

firmware:
  file: firmware/hall-drive/hall-drive.elf
  variables: { setpoint: { unit: rpm } }
  set: { setpoint: 2000, kp: 40, ki: 40 }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
load: { friction: 10 mN*m }

events:
  - { at: 150 ms, set: { load.friction: 40 mN*m } }
  - { at: 300 ms, fault: short, between: [a, b], resistance: 0.2 ohm, inductance: 10 uH }

record:
  every: 10 us
  signals: [ia, ib, ic, speed, torque, ibus, pin.FAULT2, fw.setpoint]

measure:
  dip: 2000 rpm - min(speed, 150 ms, 300 ms)
  surge: max(ibus, 300 ms)

expect:
  - steadyError(speed, 2000 rpm, 120 ms, 150 ms) < 20 rpm
  - dip < 200 rpm
  - steadyError(speed, 2000 rpm, 270 ms, 300 ms) < 20 rpm
  - 300 ms < first(trip) < 302 ms
  - tripLatency() < 0.4 us # two to three bus cycles
  - 8 A < surge < 11 A
  - count(handler) == 1
  - final(fw.fault_code) == 2 # OVER_CURRENT
  - never(ah or al or bh or bl or ch or cl, 302 ms)
