# The shaft is held still. The winding alone would draw 10 A: the firmware's limiter keeps the current
# near 5 A, below the comparator's 8 A, and after 250 ms the firmware gives up.
version: 1
name: Locked rotor
description: The firmware limits the current into a locked rotor, then detects the stall.
duration: 300 ms

firmware: firmware/hall-drive/hall-drive.elf
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
load: { speed: 0 rpm }
initial: { angle: 60 deg } # A is driven high and B low

record:
  every: 10 us
  signals: [ia, ib, ic, torque, fw.duty, fw.fault_code]

expect:
  - 4.7 A < mean(ia, 50 ms, 250 ms) < 5.1 A
  - max(ia) < 5.6 A
  - 120 mN*m < mean(torque, 50 ms, 250 ms) < 130 mN*m # 25.5 mNm/A
  - count(trip) == 0
  - 250 ms < first(fw.fault_code == 3) < 260 ms # STALL
  - max(abs(ia), 265 ms) < 1 mA
