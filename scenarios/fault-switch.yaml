# With the upper switch of A open, two of the six steps give no torque. With the lower switch of B stuck on,
# its partner closes onto it: only the two on-resistances limit that current, until FAULT2 trips.
version: 1
name: Failed switches
description: One switch fails open and the drive limps on; then one sticks on and its leg shoots through.
duration: 260 ms

firmware: firmware/hall-drive/hall-drive.elf # holds 2000 rpm
motor: maxon-ec45-flat-30w
load: { friction: 10 mN*m }

events:
  - { at: 120 ms, fault: switch-open, switch: ah, for: 60 ms }
  - { at: 240 ms, fault: switch-closed, switch: bl }

record: { every: 10 us, signals: [ia, ib, ic, ibus, torque, speed] }

expect:
  - max(ia, 122 ms, 180 ms) < 0.2 A # only what its lower diode lets in
  - min(speed, 120 ms, 240 ms) > 1800 rpm
  - count(trip, 0 ms, 240 ms) == 0
  - count(shootThrough) == 1
  - 290 A < max(ibus) < 305 A # 12 V across 2 x 20 mohm
  - 0 us < first(trip) - first(shootThrough) < 0.4 us
