description: maxon EC 45 flat, 70 W, 24 V (part 651614)
source: >-
  maxon catalogue, online.flippingbook.com/view/1042987/324, marked provisional there.
  Assumed: pole pairs, the trapezoid, and that all no-load loss is dry friction.
resistance: 0.573 ohm
referenceTemperature: 25 degC # assumed
inductance: 0.301 mH
kt: 40.4 mN*m/A
shape: trapezoid # assumed
polePairs: 8 # assumed: the figure given for another EC 45 flat
inertia: 181 g*cm^2
friction: 10.9 mN*m # assumed: the no-load current, 270 mA, times kt
