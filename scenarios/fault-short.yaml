# Phase B touches the negative rail. Nothing much happens until its upper switch closes: then the current
# rises at 12 V / 5 uH, and passes the 8 A limit within a few microseconds.
version: 1
name: Short to ground
description: A motor lead touches the negative rail, and FAULT2 trips when its upper switch next closes.
duration: 150 ms

firmware: firmware/hall-drive/hall-drive.elf # holds 2000 rpm
motor: maxon-ec45-flat-30w
load: { friction: 20 mN*m }

events:
  - { at: 120 ms, fault: short, between: [b, ground], resistance: 50 mohm, inductance: 5 uH }

record: { every: 10 us, signals: [ia, ib, ic, ibus, vb, speed, pin.FAULT2] }

expect:
  - 120 ms < first(trip) < 124 ms # within one electrical turn
  - 8 A < max(ibus) < 9 A # 2.4 A/us for the chip's three bus cycles
  - final(fw.fault_code) == 2 # OVER_CURRENT
