# For 2 us at every edge both switches of a leg are off, and the current chooses the voltage. At low speed
# that error is a large share of the whole, and distorts the current. From 450 ms on the firmware gives the
# PWM module two values for each leg, and the module picks between them by the signs on IS1 to IS3.
version: 1
name: Sine drive with dead-time correction
description: The current's distortion falls when the chip's dead-time correction is switched on.
duration: 800 ms

firmware:
  file: firmware/sine-drive/sine-drive.elf
  set: { setpoint: 1000, pole_pairs: 4, correction: false }
motor: anaheim-bly171d
supply: { voltage: 24 V }
load: { friction: 55 mN*m, inertia: 100 g*cm^2 }

events:
  - { at: 450 ms, set: { fw.correction: true } }

record:
  every: 20 us
  signals: [ia, ib, ic, speed, torque, fw.correction]

measure:
  uncorrected: thd(ia, 330 ms, 450 ms)
  corrected: thd(ia, 680 ms, 800 ms)

expect:
  - steadyError(speed, 1000 rpm, 330 ms, 450 ms) < 10 rpm
  - steadyError(speed, 1000 rpm, 680 ms) < 10 rpm
  # The error is a square wave of 0.8 V. Its 5th to 13th harmonics drive 0.10 A, beside 1.8 A: 5.8 %.
  - 4.5 % < uncorrected < 7 %
  - corrected < uncorrected / 3
  - count(trip) == 0
  - count(shootThrough) == 0
