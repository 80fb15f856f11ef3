# The chip samples a fault pin once in each bus cycle, 125 ns, and needs it high twice. A reset clears the
# latched fault. After each reset the firmware picks up the turning motor again.
version: 1
name: Pulses and a dip at the chip
description: Pulses on FAULT2 and RST, and a dip in VDD that the low-voltage inhibit catches.
duration: 400 ms

firmware: firmware/hall-drive/hall-drive.elf # holds 2000 rpm
motor: maxon-ec45-flat-30w
load: { friction: 10 mN*m }

events:
  - { at: 100 ms, fault: pin-pulse, pin: FAULT2, level: 1, width: 100 ns }
  - { at: 120 ms, fault: pin-pulse, pin: FAULT2, level: 1, width: 1 us }
  - { at: 140 ms, fault: pin-pulse, pin: RST, level: 0, width: 100 us }
  - { at: 260 ms, fault: vdd-dip, voltage: 3.5 V, for: 2 ms }

record: { every: 20 us, signals: [ia, speed, pin.FAULT2, fw.fault_code] }

expect:
  - count(trip) == 1
  - 120 ms < first(trip) < 120.001 ms
  - count(reset, 1 ms) == 2
  - never(ah or al or bh or bl or ch or cl, 260.1 ms, 262 ms)
  - steadyError(speed, 2000 rpm, 380 ms) < 30 rpm
