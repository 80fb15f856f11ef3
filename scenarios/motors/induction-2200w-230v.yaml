description: Induction motor, 2.2 kW, 230 V, 50 Hz, 8.7 A, 14.6 Nm (the 400 V one, in delta)
source: >-
  Second-hand: examples/drive/vhz/plot_vhz_ctrl_im_2kw.py in Aalto University's motulator repository, commit 615637a,
  which gives an inverse-Γ circuit for 400 V. Assumed: that this is a star which can be reconnected in delta, as is
  usual at this size, so that each impedance is a third. Also assumed: the temperature, and no friction.
type: induction
statorResistance: 1.233 ohm # assumed: a third of 3.7 ohm
rotorResistance: 0.7 ohm # assumed: a third of 2.1 ohm
referenceTemperature: 25 degC # assumed
statorLeakage: 7 mH # assumed: a third of 21 mH
rotorLeakage: 0 mH
magnetizingInductance: 74.67 mH # assumed: a third of 224 mH
polePairs: 2
inertia: 0.015 kg*m^2
friction: 0 mN*m # assumed: none is given
rating: { voltage: 230 V, frequency: 50 Hz, torque: 14.6 N*m }
