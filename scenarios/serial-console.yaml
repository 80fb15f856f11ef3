# The terminal talks to the firmware's SCI at 9600 baud. In the workbench, type more commands yourself.
version: 1
name: Serial console
description: Commands over the serial port start the motor, reverse it and read its speed.
duration: 500 ms

firmware:
  file: firmware/serial-drive/serial-drive.elf
  variables: { setpoint: { unit: rpm } }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
load: { friction: 20 mN*m }

events:
  - { when: received("ready"), send: "speed 1550\r" }
  - { at: 170 ms, send: "status\r" }
  - { at: 220 ms, send: "speed -1000\r" }
  - { at: 430 ms, send: "faster\r" }

record:
  every: 10 us
  signals: [ia, ib, ic, speed, fw.setpoint]

expect:
  - count(received("ok")) == 2
  - received("speed 15")
  - received("fault 0")
  - received("error")
  - steadyError(speed, 1550 rpm, 190 ms, 220 ms) < 20 rpm
  - steadyError(speed, -1000 rpm, 470 ms) < 20 rpm
  - count(trip) == 0
