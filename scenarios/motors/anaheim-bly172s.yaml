description: Anaheim Automation BLY172S-24V-4000, 24 V, 4000 rpm
source: >-
  Second-hand: mcb_SetPMSMMotorParameters.m of MathWorks' Motor Control Blockset.
  Assumed: the sine, that its R and L are per phase, and no dry friction.
resistance: 0.8 ohm # assumed: 0.4 ohm is per phase
referenceTemperature: 25 degC # assumed
inductance: 1.2 mH # assumed: twice the 0.6 mH of the d and q axes
ke: 4.0 V/krpm
shape: sine # assumed
polePairs: 4
inertia: 4.8e-6 kg*m^2
friction: 0 mN*m # assumed: none is given
damping: 9.6e-6 N*m*s/rad
