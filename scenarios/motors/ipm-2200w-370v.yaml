description: Interior-magnet motor, 2.2 kW, 370 V, 75 Hz, 4.3 A, 14 Nm
source: >-
  Second-hand: examples/drive/flux_vector/plot_2kw_ipmsm_fvc.py in Aalto University's motulator repository,
  commit 6f5c5b9, which runs it on a link of 540 V. Assumed: the temperature, and no friction.
resistance: 7.2 ohm # 3.6 ohm per phase
referenceTemperature: 25 degC # assumed
ld: 36 mH
lq: 51 mH
fluxLinkage: 0.545 Wb
shape: sine
polePairs: 3
inertia: 0.015 kg*m^2
friction: 0 mN*m # assumed: none is given
