# The rotor is locked, so the limiter sets the current: 5 A as the firmware sees it. It reads phase B on
# ATD4, at 0.2 V/A. Without the limiter and the comparator, only the resistances hold the current.
version: 1
name: Current sensing faults
description: Offset, gain error and noise move the current limit; a stuck input and a dead comparator remove it.
duration: 240 ms

firmware: firmware/hall-drive/hall-drive.elf # holds 2000 rpm
motor: maxon-ec45-flat-30w
load: { speed: 0 rpm }
initial: { angle: 60 deg } # A is driven high and B low

events:
  - { at: 40 ms, fault: analog-offset, pin: ATD4, voltage: -0.2 V, for: 40 ms }
  - { at: 80 ms, fault: analog-gain, pin: ATD4, factor: 80 %, for: 40 ms }
  - { at: 120 ms, fault: analog-noise, pin: ATD4, voltage: 50 mV, for: 40 ms }
  - { at: 160 ms, fault: comparator-dead, pin: FAULT2 }
  - { at: 160 ms, fault: analog-stuck, pin: ATD4, voltage: 2.5 V }

record: { every: 10 us, signals: [ia, pin.ATD4, fw.duty, pin.FAULT2] }

expect:
  - 3.7 A < mean(ia, 60 ms, 80 ms) < 4.1 A # it sees 1 A too much
  - 5.9 A < mean(ia, 100 ms, 120 ms) < 6.4 A # 5 A / 80 %
  - std(fw.duty, 140 ms, 160 ms) > 1.3 * std(fw.duty, 25 ms, 40 ms)
  - 9.2 A < final(ia) < 9.4 A # 12 V / 1.29 ohm
  - count(trip) == 0
