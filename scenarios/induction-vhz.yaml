# The link charges through 22 ohm until it has almost stopped rising, and the firmware closes the relay. It ramps
# to 40 Hz and carries a load. In the stop the rectifier cannot take the shaft's energy back, so the chopper burns it.
version: 1
name: V/Hz induction drive on the mains
description: Precharge, a ramp to 40 Hz, a load step, and a fast stop on the brake chopper.
duration: 1.85 s

firmware:
  file: firmware/vhz-drive/vhz-drive.elf
  set: { setpoint: 40 }
motor: induction-2200w-230v
board: mains-drive
supply:
  type: mains
  voltage: 230 V
  resistance: 0.5 ohm
  inductance: 1 mH
  prechargeResistance: 22 ohm
  capacitance: 1000 uF
inverter: { type: igbt, brakeResistance: 68 ohm }
initial: { vbus: 0 V }
load: { friction: 1 N*m }

events:
  - { at: 1 s, set: { load.friction: 10 N*m } }
  - { at: 1.4 s, set: { load.friction: 1 N*m } }
  - { at: 1.5 s, set: { fw.setpoint: 0 } }

record:
  every: 100 us
  signals: [vbus, isource, ia, speed, torque, fw.frequency, relay, brake]

measure:
  closing: first(relay)
  inrush: peak(isource, 0 s, closing)
  lacking: sqrt(2) * 230 V - 1.6 V - at(vbus, closing)
  secondInrush: peak(isource, closing, first(ah))
  slip: 1200 rpm - mean(speed, 1.3 s, 1.4 s)
  linkRipple: ripple(vbus, 1.3 s, 1.4 s)
  burnt: integral(brake * vbus^2) / 68 ohm to J

expect:
  # The crest drives 14.4 A through 22.5 ohm, less what the link has gained by then: at most 46 V.
  - 12.3 A < inrush < 14.4 A
  - lacking < 20 V
  - secondInrush < lacking / sqrt(1 mH / 1000 uF)
  - first(ah) > closing + 20 ms
  - abs(delay(ah, fw.frequency == 4000) - 500 ms) < 5 ms # 80 Hz/s
  # 187 V less about 4 V for dead time and switches. There the T circuit gives 10 Nm at 42.1 rpm of slip and 6.69 A.
  - 41 rpm < slip < 44 rpm
  - 6.5 A < rms(ia, 1.3 s, 1.4 s) < 6.9 A
  # The link alone feeds the bridge for 60 to 80 % of each half cycle.
  - 6 ms < linkRipple * 1000 uF / mean(ibus, 1.3 s, 1.4 s) < 8 ms
  # The chopper starts at 380 V. Until its next sample the link rises by less than 2 V.
  - 379 V < max(vbus) < 383 V
  - never(brake, 0 s, 1.5 s)
  # The shaft has 118 J, and the link takes 16 J of them.
  - 0 J < burnt < 102 J
  - abs(final(speed)) < 10 rpm
  - count(trip) == 0
  - count(shootThrough) == 0
