description: maxon EC 45 flat, 30 W, 24 V (part 339281)
source: >-
  maxon catalogue, May 2012, page 193.
  Assumed: pole pairs, the trapezoid, and that all no-load loss is dry friction.
resistance: 4.83 ohm
referenceTemperature: 25 degC # assumed
inductance: 2.24 mH
kt: 51 mN*m/A
shape: trapezoid # assumed
polePairs: 8 # assumed: the figure given for another EC 45 flat
inertia: 92.5 g*cm^2
friction: 3.72 mN*m # assumed: the no-load current, 73 mA, times kt
