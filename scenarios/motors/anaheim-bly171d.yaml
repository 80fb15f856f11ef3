description: Anaheim Automation BLY171D-24V-4000, 24 V, 4000 rpm
source: >-
  Second-hand: mcb_SetPMSMMotorParameters.m of MathWorks' Motor Control Blockset.
  Assumed: the sine, that its R and L are per phase, and no dry friction.
resistance: 1.5 ohm # assumed: 0.75 ohm is per phase
referenceTemperature: 25 degC # assumed
inductance: 2.1 mH # assumed: twice the 1.05 mH of the d and q axes
ke: 3.8 V/krpm
shape: sine # assumed
polePairs: 4
inertia: 2.4e-6 kg*m^2
friction: 0 mN*m # assumed: none is given
damping: 1.16e-5 N*m*s/rad
