# A stuck sensor gives a code that cannot occur once in every turn, which the firmware counts. Late sensors
# cost current. With two leads swapped the motor cannot run.
version: 1
name: Hall sensor faults
description: Hall sensors glitch, slip, stick and are swapped, one after the other.
duration: 480 ms

firmware: firmware/hall-drive/hall-drive.elf # holds 2000 rpm
motor: maxon-ec45-flat-30w
load: { friction: 20 mN*m }

events:
  - { at: 120 ms, fault: hall-glitch, sensor: a, width: 50 us, every: 1.1 ms, for: 10 ms }
  - { at: 170 ms, fault: hall-shifted, angle: 30 deg, for: 60 ms }
  - { at: 270 ms, fault: hall-stuck, sensor: b, level: 0, for: 15 ms }
  - { at: 380 ms, fault: hall-swapped, sensors: [a, c] }

record: { every: 20 us, signals: [hallA, hallB, hallC, ia, torque, speed, fw.hall_errors] }

expect:
  - at(fw.hall_errors, 119 ms) == 0
  - at(fw.hall_errors, 140 ms) > 0
  - rms(ia, 200 ms, 230 ms) > rms(ia, 90 ms, 120 ms)
  - never(hallB, 270.1 ms, 285 ms)
  - at(fw.hall_errors, 290 ms) - at(fw.hall_errors, 269 ms) >= 3 # 15 ms are four turns
  - steadyError(speed, 2000 rpm, 360 ms, 380 ms) < 50 rpm
  - final(speed) < 500 rpm
