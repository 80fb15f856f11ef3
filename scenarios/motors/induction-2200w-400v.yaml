description: Induction motor, 2.2 kW, 400 V, 50 Hz, 5 A, 14.6 Nm
source: >-
  Second-hand: examples/drive/vhz/plot_vhz_ctrl_im_2kw.py in Aalto University's motulator repository, commit 615637a,
  which gives an inverse-Γ circuit. Assumed: the temperature, and no friction.
type: induction
statorResistance: 3.7 ohm
rotorResistance: 2.1 ohm
referenceTemperature: 25 degC # assumed
statorLeakage: 21 mH
rotorLeakage: 0 mH
magnetizingInductance: 224 mH
polePairs: 2
inertia: 0.015 kg*m^2
friction: 0 mN*m # assumed: none is given
rating: { voltage: 400 V, frequency: 50 Hz, torque: 14.6 N*m }
