# A bench supply, which takes no current back. The link capacitor bridges the loss. In the surge the link
# charges through 0.5 ohm and passes 32 V after about 0.5 ms x ln(24 / 4) = 0.9 ms.
version: 1
name: Supply sag, loss and surge
description: The drive rides through a sag and a short loss of its supply; a surge trips FAULT1.
duration: 300 ms

firmware: firmware/hall-drive/hall-drive.elf # holds 2000 rpm
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V, resistance: 0.5 ohm, capacitance: 1000 uF, absorbs: false }
load: { friction: 10 mN*m }

events:
  - { at: 120 ms, fault: supply-sag, voltage: 9 V, for: 30 ms }
  - { at: 200 ms, fault: supply-loss, for: 5 ms }
  - { at: 280 ms, fault: supply-surge, voltage: 36 V, for: 5 ms }

record: { every: 10 us, signals: [vbus, isupply, ia, speed, pin.FAULT1] }

expect:
  - 8.5 V < mean(vbus, 135 ms, 150 ms) < 9 V
  - 9.5 V < min(vbus, 200 ms, 210 ms) < 11 V
  - min(speed, 120 ms, 280 ms) > 1800 rpm
  - 280.8 ms < first(trip) < 281.2 ms
  - final(fw.fault_code) == 1 # OVER_VOLTAGE
