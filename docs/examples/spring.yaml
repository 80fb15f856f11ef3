# The rotor swings on the spring of spring.js while the firmware leaves the gates off.
version: 1
name: Rotor on a spring
duration: 200 ms
firmware: { file: ../../scenarios/firmware/hall-drive/hall-drive.elf, set: { setpoint: 0 } }
motor:
  extends: maxon-ec45-flat-30w
  inertia: 100 g*cm^2
  friction: 0 mN*m
  damping: 0 N*m*s/rad
load:
  model: { name: spring, parameters: { newtonMetresPerRadian: 0.1 } }
initial: { speed: 500 rpm }
expect:
  # The angular frequency is sqrt(stiffness / inertia) = 100 rad/s.
  - abs(first(speed < 0 rpm) - 15.708 ms) < 0.01 ms
  - abs(max(speed, 100 ms) - 500 rpm) < 0.5 rpm
