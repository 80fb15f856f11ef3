description: Hurst DMB0224C10002, 24 V, 2500 rpm (Microchip AC300020). Its inertia is a guess
source: >-
  Second-hand: hurst075.h in Microchip's mclv48v300w-33ak128mc106-pmsm-an1292-foc-pll repository, commit 0571c62.
  Assumed: the sine, the inertia, and no friction. Measure the inertia before tuning a speed loop.
resistance: 5.08 ohm # 2.54 ohm per phase; another source has 4.03 ohm between terminals
referenceTemperature: 25 degC # assumed
inductance: 4.42 mH # 2.21 mH per phase
ke: 7.32 V/krpm
shape: sine # assumed
polePairs: 5
inertia: 50 g*cm^2 # assumed: no figure was found
friction: 0 mN*m # assumed: no figure was found
