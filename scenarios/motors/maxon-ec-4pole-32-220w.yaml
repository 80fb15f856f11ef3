description: maxon EC-4pole 32, 220 W, 48 V (part 397798)
source: >-
  maxon catalogue, online.flippingbook.com/view/1042987/296, at 25 °C, marked provisional there.
  Assumed: pole pairs, the trapezoid, and that all no-load loss is dry friction.
resistance: 1.01 ohm
referenceTemperature: 25 degC
inductance: 0.298 mH
kt: 70.5 mN*m/A
shape: trapezoid # assumed
polePairs: 2 # assumed: from the name
inertia: 128 g*cm^2
friction: 10.5 mN*m # assumed: the no-load current, 149 mA, times kt
