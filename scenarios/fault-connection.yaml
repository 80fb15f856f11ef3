# A poor contact unbalances the currents. When the lead breaks, its current is cut, and the motor keeps
# turning on the one pair of windings that is left.
version: 1
name: Bad motor leads
description: A lead makes poor contact and then breaks; the motor runs on two phases.
duration: 300 ms

firmware: firmware/hall-drive/hall-drive.elf # holds 2000 rpm
motor: maxon-ec45-flat-30w
load: { friction: 10 mN*m }

events:
  - { at: 120 ms, fault: resistive-connection, phase: c, resistance: 1.5 ohm }
  - { when: time > 180 ms and ic > 0.3 A, fault: open-phase, phase: c }

record: { every: 10 us, signals: [ia, ib, ic, torque, speed] }

expect:
  - rms(ic, 150 ms, 180 ms) < 0.9 * rms(ia, 150 ms, 180 ms)
  - count(interruptedCurrent) == 1
  - peak(ic, 185 ms) == 0 A
  - peak(ia + ib, 185 ms) < 1 uA
  - min(speed, 120 ms) > 1700 rpm
  - count(trip) == 0
