# The Hall drive with gains that are poor on purpose: "dyno08 tune tune-speed" finds better ones.
version: 1
name: Speed loop to tune
description: A speed step with poor gains, and what to search for better ones
duration: 500 ms

firmware:
  file: firmware/hall-drive/hall-drive.elf
  set: { setpoint: 1200, kp: 4, ki: 6 }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
load: { friction: 30 mN*m }

events:
  - { at: 250 ms, set: { fw.setpoint: 2200 } }

record:
  every: 20 us
  signals: [speed, ia, fw.setpoint, fw.duty]

measure:
  target: 2200 rpm
  settling: settlingTime(speed, target, 2 %, 250 ms)
  overshoot: overshoot(speed, target, 250 ms)

expect:
  - overshoot < 5 %
  - steadyError(speed, target) < target * 1 %
  - count(trip) == 0

tune:
  vary: { fw.kp: 1 .. 500, fw.ki: 1 .. 500 }
  minimise: settling
  verify:
    - { load.friction: 15 mN*m, events.0.set.fw.setpoint: 2700, measure.target: 2700 rpm }
