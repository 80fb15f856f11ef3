# A current toward the magnet's north saturates the iron, and so rises faster than one toward south. The firmware
# compares pulses in six directions (fw.state 1), pushes forward from the angle that it found (2), finds the back-EMF's
# zero crossings (3), and closes the loop (4). "dyno08 sweep pulse-start" tries every angle.
version: 1
name: Start from a position found by pulses
description: Pulses find the standing rotor's north, and the drive starts forward without aligning it.
duration: 250 ms

firmware:
  file: firmware/pulse-start/pulse-start.elf
  set: { setpoint: 2000 }
motor:
  extends: maxon-ec45-flat-30w
  saturation: { current: 5 A, north: 75 %, south: 100 % } # assumed: the catalogue gives none
supply: { voltage: 12 V }
board:
  extends: default
  pins: { PTE4: none, PTE5: none, PTE6: none } # no Hall sensors
load: { friction: 5 mN*m }
initial: { angle: 200 deg }

record:
  every: 10 us
  signals: [ia, ib, ic, id, angle, speed, fw.state]

measure:
  found: first(fw.state == 2)
  error: (final(fw.rotor_angle) - at(angle, found) / 1 deg + 540) mod 360 - 180 # degrees
  backward: -min(sin(angle - at(angle, 0 s)), 0 s, found + 1 ms) * 1 rad to deg

expect:
  - abs(error) < 5 # rounding of the currents and the straight line between two directions
  - max(id, 0 s, found) > -1.1 * min(id, 0 s, found)
  # A pulse across the magnet and its opposite turn the rotor by less than this.
  - backward < 2 deg
  - min(speed, found + 1 ms) > 0 rpm
  - first(fw.state == 4) < 60 ms # sensorless-start aligns and ramps for 260 ms
  - steadyError(speed, 2000 rpm) < 20 rpm
  - count(trip) == 0

sweep:
  vary: { initial.angle: 0 .. 355 deg step 5 deg }
