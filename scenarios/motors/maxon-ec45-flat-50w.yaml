description: maxon EC 45 flat, 50 W, 24 V (part 651607)
source: >-
  maxon catalogue, online.flippingbook.com/view/1042987/321.
  Assumed: pole pairs, the trapezoid, and that all no-load loss is dry friction.
resistance: 0.942 ohm
referenceTemperature: 25 degC # assumed
inductance: 0.363 mH
kt: 36 mN*m/A
shape: trapezoid # assumed
polePairs: 8 # assumed: the figure given for another EC 45 flat
inertia: 135 g*cm^2
friction: 8.57 mN*m # assumed: the no-load current, 238 mA, times kt
