description: maxon EC 45 flat, 30 W, 12 V (part 200142)
source: >-
  maxon catalogue, May 2012, page 193.
  Assumed: pole pairs, the trapezoid, and that all no-load loss is dry friction.
resistance: 1.2 ohm
referenceTemperature: 25 degC # assumed
inductance: 0.56 mH
kt: 25.5 mN*m/A
shape: trapezoid # assumed
polePairs: 8 # assumed: the figure given for another EC 45 flat
inertia: 92.5 g*cm^2
friction: 3.72 mN*m # assumed: the no-load current, 146 mA, times kt
# For heating over seconds, add the catalogue's winding-to-housing figures:
#   thermal: { resistance: 3.96 K/W, timeConstant: 11.5 s }
