// A load of your own: a torsion spring, as on a throttle flap. Try it with
//   dyno08 run spring.yaml --plugin spring.js

/** @type {import('dyno08').Plugin} */
export default {
  loads: {
    spring: (parameters) => {
      const stiffness = Number(parameters.newtonMetresPerRadian);
      return (_time, _speed, shaftAngle) => stiffness * shaftAngle;
    },
  },
};
