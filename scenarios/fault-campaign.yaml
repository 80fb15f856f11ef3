# Every power fault, at twelve rotor angles and three speeds: "dyno08 sweep fault-campaign".
# Many rows fail: they are the faults that comparators on link current and voltage cannot see.
# A single run takes the one case that is written under "events".
version: 1
name: Fault campaign
description: Every power fault by rotor angle and speed, with the cases that protection missed
duration: 130 ms

firmware:
  file: firmware/hall-drive/hall-drive.elf
  set: { setpoint: 2000 }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
load: { friction: 20 mN*m }

events:
  - { when: time > 100 ms and angle == faultAngle, fault: short, between: [a, b] }

record:
  every: 10 us
  signals: [ia, ib, ic, ibus, vbus, speed, pin.FAULT2]

measure:
  faultAngle: 15 deg
  # The leg shunts show what the switches carry, some of which never passes the link's shunt.
  peakCurrent: >-
    max(peak(ibus, start), peak(ia, start), peak(ib, start), peak(ic, start),
    peak(shuntA, start), peak(shuntB, start), peak(shuntC, start))
  comparatorToTrip: tripLatency()
  faultToTrip: tripLatency(fault)
  missed: never(trip)
  start: first(fault)

expect:
  - not missed
  - peakCurrent < 8 A or not missed # no miss is an over-current

sweep:
  vary:
    events.0.fault:
      - { fault: short, between: [a, b] }
      - { fault: short, between: [b, c] }
      - { fault: short, between: [c, a] }
      - { fault: short, between: [a, ground] }
      - { fault: short, between: [b, ground] }
      - { fault: short, between: [c, ground] }
      - { fault: short, between: [a, bus] }
      - { fault: short, between: [b, bus] }
      - { fault: short, between: [c, bus] }
      - { fault: short, between: [a, b], resistance: 2 ohm }
      - { fault: short, between: [a, ground], resistance: 2 ohm }
      - { fault: short, between: [a, bus], resistance: 2 ohm }
      - { fault: turn-short, phase: a, turns: 10 % }
      - { fault: switch-open, switch: ah }
      - { fault: switch-open, switch: al }
      - { fault: switch-open, switch: bh }
      - { fault: switch-open, switch: bl }
      - { fault: switch-open, switch: ch }
      - { fault: switch-open, switch: cl }
      - { fault: switch-closed, switch: ah }
      - { fault: switch-closed, switch: al }
      - { fault: switch-closed, switch: bh }
      - { fault: switch-closed, switch: bl }
      - { fault: switch-closed, switch: ch }
      - { fault: switch-closed, switch: cl }
      - { fault: open-phase, phase: a }
      - { fault: open-phase, phase: b }
      - { fault: open-phase, phase: c }
      - { fault: resistive-connection, phase: a, resistance: 2 ohm }
      - { fault: resistive-connection, phase: b, resistance: 2 ohm }
      - { fault: resistive-connection, phase: c, resistance: 2 ohm }
      - { fault: supply-sag, voltage: 5 V }
      - { fault: supply-surge, voltage: 36 V }
      - { fault: supply-loss }
    measure.faultAngle: 15 .. 345 deg step 30 deg
    fw.setpoint: [1000, 2000, 3000]
