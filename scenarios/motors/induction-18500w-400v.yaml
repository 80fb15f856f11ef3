description: Induction motor, 18.5 kW, 400 V, 50 Hz, 32.85 A, 1462.5 rpm
source: >-
  Second-hand: Electrical.Machines.Examples.InductionMachines.IMC_withLosses in the Modelica Standard Library,
  commit 1ad9a1c. It gives the windings of a delta, at 20 °C. Its nameplate holds at 90 °C.
  Assumed: the pole pairs, and that its friction is viscous. Its core and stray losses are left out.
type: induction
statorResistance: 0.1867 ohm # a third of 0.56 ohm
rotorResistance: 0.14 ohm # a third of 0.42 ohm
referenceTemperature: 20 degC
statorLeakage: 1.613 mH # a third of 1.52 ohm at 50 Hz
rotorLeakage: 2.451 mH # a third of 2.31 ohm
magnetizingInductance: 70.45 mH # a third of 66.4 ohm
polePairs: 2 # assumed: from the speed
inertia: 0.12 kg*m^2
damping: 7.67e-3 N*m*s/rad # assumed: 180 W at the rated speed
rating: { voltage: 400 V, frequency: 50 Hz, torque: 120.79 N*m }
