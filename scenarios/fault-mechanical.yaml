# Weak magnets need more current for the same load. When the rotor jams, the limiter holds the current
# below the comparator, and the firmware gives up 250 ms later.
version: 1
name: Shock, weak magnets and a jam
description: The speed loop absorbs a load shock and weakened magnets; then the rotor jams.
duration: 600 ms

firmware: firmware/hall-drive/hall-drive.elf # holds 2000 rpm
motor: maxon-ec45-flat-30w
load: { friction: 20 mN*m }

events:
  - { at: 120 ms, fault: load-shock, torque: 100 mN*m, for: 3 ms }
  - { at: 200 ms, fault: weak-magnets, strength: 70 % }
  - { at: 300 ms, fault: locked-rotor }

record: { every: 20 us, signals: [ia, ib, ic, torque, speed, fw.fault_code] }

measure:
  before: mean(abs(ia) + abs(ib) + abs(ic), 170 ms, 200 ms) / 2
  after: mean(abs(ia) + abs(ib) + abs(ic), 270 ms, 300 ms) / 2

expect:
  - 1680 rpm < min(speed, 120 ms, 140 ms) < 1800 rpm # the shock alone would take 310 rpm
  - 1.35 < after / before < 1.5 # 1 / 70 %
  - peak(speed, 301 ms) == 0 rpm
  - count(trip) == 0
  - 550 ms < first(fw.fault_code == 3) < 570 ms # STALL
