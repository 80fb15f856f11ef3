description: Linix 45ZWN24-40, 24 V, 4000 rpm (the motor of NXP's kits)
source: >-
  Second-hand: linix-45zwn24-40.yaml in Microchip's MPLAB Harmony motor_control repository, commit bb6ce97.
  Assumed: the sine, that its R and L are per phase and its mechanical figures SI, and one inductance for both axes.
resistance: 1.138 ohm # assumed: 0.569 ohm is per phase
referenceTemperature: 25 degC # assumed
inductance: 0.781 mH # assumed: twice the mean of Ld, 0.307 mH, and Lq, 0.474 mH
ke: 5.145 V/krpm # 3.638 V/krpm RMS
shape: sine # assumed
polePairs: 2
inertia: 3.86e-6 kg*m^2 # unit assumed
friction: 6.07 mN*m # unit assumed
damping: 1.11e-5 N*m*s/rad # unit assumed
