# A jammed rotor has no back-EMF, so the zero crossings stop. The firmware notices, and turns the gates off
# before the current reaches the comparator's 8 A.
version: 1
name: Sensorless stall
description: The rotor jams at 2000 rpm, and the sensorless drive stops within a few milliseconds.
duration: 480 ms

firmware:
  file: firmware/sensorless/sensorless.elf
  set: { setpoint: 2000 }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
board:
  extends: default
  pins: { PTE4: none, PTE5: none, PTE6: none } # no Hall sensors
load: { friction: 15 mN*m }

events:
  - { at: 450 ms, fault: locked-rotor }

record:
  every: 10 us
  signals: [ia, ib, ic, speed, fw.doubt, fw.fault_code]

measure:
  detection: first(fw.fault_code == 3) - 450 ms # STALL

expect:
  - steadyError(speed, 2000 rpm, 430 ms, 450 ms) < 40 rpm
  - 0 ms < detection < 10 ms
  - count(trip) == 0
  - never(ah or al or bh or bl or ch or cl, 461 ms)
