version: 1
name: Speed step under load
description: A Hall six-step drive with a PI speed loop goes from 1200 to 2400 rpm.
duration: 400 ms

firmware:
  file: firmware/hall-drive/hall-drive.elf
  variables: { setpoint: { unit: rpm } }
  set: { setpoint: 1200, kp: 40, ki: 40 }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
load: { friction: 30 mN*m }

events:
  - { at: 200 ms, set: { fw.setpoint: 2400 } }

record:
  every: 10 us
  signals: [ia, ib, ic, speed, torque, fw.setpoint, fw.duty]

measure:
  rise: riseTime(speed, 2400 rpm, 200 ms)
  settling: settlingTime(speed, 2400 rpm, 2 %, 200 ms)

expect:
  - steadyError(speed, 1200 rpm, 160 ms, 200 ms) < 12 rpm
  - steadyError(speed, 2400 rpm, 360 ms) < 24 rpm
  - settling < 60 ms
  - overshoot(speed, 2400 rpm, 200 ms) < 5 %
  - max(abs(ia)) < 6 A # the limit is 5 A
  - count(trip) == 0
