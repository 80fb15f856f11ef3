# With no position sensors the firmware pulls the rotor to a known angle (fw.state 1), steps blindly up to
# 500 rpm (2), finds the back-EMF's zero crossings on the floating terminal (3), and closes the loop (4).
version: 1
name: Sensorless start
description: A six-step drive aligns, ramps and locks on to the back-EMF, then takes a load step.
duration: 700 ms

firmware:
  file: firmware/sensorless/sensorless.elf
  set: { setpoint: 2000 }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
board:
  extends: default
  pins: { PTE4: none, PTE5: none, PTE6: none } # no Hall sensors
load: { friction: 5 mN*m }
initial: { angle: 330 deg } # where the first alignment step gives no torque

events:
  - { at: 520 ms, set: { load.friction: 30 mN*m } }

record:
  every: 10 us
  signals: [ia, ib, ic, speed, va, fw.state]

expect:
  - first(fw.state == 4) < 320 ms
  - max(fw.doubt, 330 ms) == 0 # no crossing is missed from then on
  - steadyError(speed, 2000 rpm, 490 ms, 520 ms) < 20 rpm
  - steadyError(speed, 2000 rpm, 670 ms) < 20 rpm
  - max(abs(ia)) < 6 A
  - count(trip) == 0
