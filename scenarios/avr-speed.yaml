# Another emulator on the same plant: avr8js runs the firmware. The bus voltage reaches it through the ADC,
# so the duty rises when the supply falls.
version: 1
name: ATmega328P speed step
description: An AVR Hall drive goes from 1200 to 2400 rpm and rides through a fall in its supply.
duration: 600 ms

firmware:
  file: firmware/avr-drive/avr-drive.elf
  set: { setpoint: 1200 }
board: avr-six-step
motor: maxon-ec45-flat-30w
supply: { voltage: 15 V }
load: { friction: 30 mN*m }

events:
  - { at: 220 ms, set: { fw.setpoint: 2400 } }
  - { at: 480 ms, set: { supply.voltage: 12 V } }

record:
  every: 10 us
  signals: [ia, ib, ic, speed, vbus, fw.setpoint, fw.duty]

measure:
  settling: settlingTime(speed, 2400 rpm, 2 %, 220 ms, 480 ms)

expect:
  - steadyError(speed, 1200 rpm, 180 ms, 220 ms) < 12 rpm
  - steadyError(speed, 2400 rpm, 440 ms, 480 ms) < 24 rpm
  - settling < 180 ms
  - min(speed, 480 ms) > 2280 rpm
  - 11800 < final(fw.bus_mv) < 12050
  - count(trip) == 0
