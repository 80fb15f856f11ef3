# The Hall drive starts the motor and holds 2000 rpm through a load step. In the workbench, go on from here:
# change the gains or the load, or short two phases and watch FAULT2 trip.
version: 1
name: Start and load step
description: C firmware starts the motor and holds its speed through a load step. Then break something.
duration: 300 ms

firmware:
  file: firmware/hall-drive/hall-drive.elf
  variables: { setpoint: { unit: rpm } }
  set: { setpoint: 2000, kp: 40, ki: 40 }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
load: { friction: 10 mN*m }

events:
  - { at: 150 ms, set: { load.friction: 40 mN*m } }

record:
  every: 10 us
  signals: [ia, ib, ic, speed, torque, ibus, pin.FAULT2, fw.setpoint]

measure:
  dip: 2000 rpm - min(speed, 150 ms)
  recovery: settlingTime(speed, 2000 rpm, 1 %, 150 ms)

expect:
  - steadyError(speed, 2000 rpm, 120 ms, 150 ms) < 20 rpm
  - dip < 200 rpm
  - recovery < 80 ms
  - 43 mN*m < mean(torque, 250 ms) < 44.5 mN*m # the load, and 3.7 mNm of the motor's own friction
  - count(trip) == 0
