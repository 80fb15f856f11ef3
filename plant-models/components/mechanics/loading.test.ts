import { describe, expect, it } from 'vitest';
import type { LoadModel } from '../../parameters.ts';
import { changesOf, expectBalanced, expectNear } from '../../testing/expectations.ts';
import { DEGREE, drive, Rig, type Changes } from '../../testing/rig.ts';

const J = 1e-4;

/** With open gates and next to no back-EMF, only the loads act. */
const flywheel = (changes: Changes, speed = 0, model?: LoadModel) =>
  new Rig(
    drive(changes, drive({ motor: { inertia: J, friction: 0, damping: 0, ke: 1e-6 } })),
    { speed, angle: 0 },
    model,
  );

describe('dry friction', () => {
  const load = { friction: 0.01, breakaway: 0.03 };

  it.each([1, -1])('allows no motion at all below breakaway, in direction %i', (sign) => {
    const rig = flywheel({ load: { ...load, torque: sign * 0.0299 } }).runTo(10);
    expect([rig.value('speed'), rig.value('angle')]).toEqual([0, 0]);
  });

  it('lets go when a rising torque reaches breakaway, and then takes only its running value', () => {
    const rig = flywheel({ load }).set({}, { 'load.torque': -0.1 });
    expect(rig.runTo(0.2999).value('speed')).toBe(0);
    expectNear(rig.runTo(0.4).value('speed'), (0.02 * 0.1 + (0.1 * 0.1 ** 2) / 2) / J);
    expectBalanced(rig);
  });

  it.each([100, -100])('stops a rotor at %i rad/s and never reverses it', (speed) => {
    const rig = flywheel({ load }, speed);
    const changes = changesOf(rig, () => Math.sign(rig.value('speed')));
    rig.runTo(2);
    expect(changes.map(([, sign]) => sign)).toEqual([Math.sign(speed), 0]);
    expectNear(changes[1][0], 1);
  });

  it('does not hold a weight that is heavier: the rotor stops, then runs backward', () => {
    const rig = flywheel({ load: { friction: 0.01, torque: 0.04 } }, 100).runTo(0.5);
    expectNear(rig.value('speed'), (-0.03 / J) * 0.3);
  });

  it('gives way at the instant at which the winding current makes the breakaway torque', () => {
    const parameters = drive({ supply: { resistance: 0 }, load: { breakaway: 0.398 } });
    const rig = new Rig(parameters).gates('ah', 'bl');
    const changes = changesOf(rig, () => Math.sign(rig.value('speed', rig.plant.stepEnd())));
    rig.runTo(1e-3);
    expectNear(changes[1][0], (-0.8e-3 / 1.3) * Math.log(1 - ((0.4 / parameters.motor.ke) * 1.3) / 24));
  });
});

describe('loads', () => {
  it('viscous friction and added inertia set the time constant, and count as load', () => {
    const rig = flywheel({ load: { damping: 1e-3, inertia: 3 * J } }, 100).runTo(0.4);
    expectNear(rig.value('speed'), 100 / Math.E);
    expectNear(rig.plant.energy().load, 2 * J * 100 ** 2 * (1 - Math.E ** -2));
  });

  it.each([200, -200])('a fan slows a rotor from %i rad/s along a hyperbola', (speed) => {
    const rig = flywheel({ load: { fan: 1e-5 } }, speed).runTo(0.3);
    expectNear(rig.value('speed'), speed / (1 + (1e-5 * 200 * 0.3) / J));
    expectBalanced(rig);
  });

  it('a compressor takes and returns energy with the shaft angle', () => {
    const rig = flywheel(
      { motor: { polePairs: 1 }, load: { ripple: { torque: 0.2, periods: 2, phase: 30 * DEGREE } } },
      150,
    );
    for (const time of [0.004, 0.011, 0.5]) {
      const work =
        (0.2 / 2) * (Math.cos(30 * DEGREE) - Math.cos(2 * rig.runTo(time).value('angle') + 30 * DEGREE));
      expectNear(rig.value('speed'), Math.sqrt(150 ** 2 - (2 * work) / J));
    }
  });

  it('cogging rocks the rotor about a detent like a pendulum, and loses nothing', () => {
    const rig = flywheel({ motor: { cogging: { torque: 0.01, periods: 24 } } }, 0.02);
    const changes = changesOf(rig, () => Math.sign(rig.value('speed')));
    rig.runTo(0.5);
    const stops = changes.filter(([, sign]) => sign === 0).map(([time]) => time);
    expectNear(stops[2] - stops[0], 2 * Math.PI * Math.sqrt(J / (0.01 * 24)), 1e-3);
    expect(rig.plant.energy().residual).toBeLessThan(1e-3);
  });

  it('a torque profile is followed through its ramps and steps, and holds at both ends', () => {
    const torqueProfile = { times: [0.1, 0.2, 0.2, 0.3], values: [-0.01, -0.03, 0.01, 0.01] };
    const rig = flywheel({ load: { torqueProfile } });
    expectNear(rig.runTo(0.2).value('speed'), (0.001 + 0.002) / J);
    expectNear(rig.runTo(0.4).value('speed'), (0.003 - 0.002) / J);
    expectBalanced(rig);
  });

  it('a speed profile moves the shaft, through zero too, and supplies its kinetic energy', () => {
    const speedProfile = { times: [0, 0.1, 0.1], values: [10, -30, 50] };
    const rig = flywheel({ load: { speedProfile } });
    expectNear(rig.runTo(0.04).value('speed'), -6);
    expectNear(rig.value('angle'), 2 * 0.08);
    expect(rig.runTo(0.2).value('speed')).toBe(50);
    expectNear(rig.plant.energy().load, (-J * (50 ** 2 - 10 ** 2)) / 2);
  });

  it('a dynamometer ramps, and lets go at the speed that it has reached', () => {
    const rig = flywheel({ load: { speed: 10 } })
      .set({}, { 'load.speed': 100 })
      .runTo(0.2);
    rig.set({ load: { speed: undefined } });
    expectNear(rig.runTo(0.3).value('speed'), 30);
    expectBalanced(rig);
  });

  it("a user's model gets the time, the speed and the shaft angle, which is not wrapped", () => {
    const spring = flywheel({}, 100, (_time, _speed, angle) => 0.01 * angle).runTo(0.2);
    expectNear(spring.value('speed'), 100 * Math.cos(2));
    const kicked = flywheel({}, 100, (time, speed) => (time > 0.10005 ? 1e-3 * speed : 0)).runTo(0.20005);
    expectNear(kicked.value('speed'), 100 / Math.E, 1e-3);
  });

  it('a model that returns NaN gets one warning, and the run goes on', () => {
    const rig = flywheel({}, 100, () => NaN).runTo(0.1);
    expect(rig.value('speed')).toBe(100);
    expect(rig.plant.notices).toMatchObject([
      { kind: 'warning', message: expect.stringContaining('load model') },
    ]);
  });

  it('a damping in the wrong unit gets a warning, and the speed that it allows', () => {
    const rig = flywheel({ motor: { inertia: 1e-9 }, load: { torque: -1, damping: 1000 } }).runTo(1e-3);
    expectNear(rig.value('speed'), 1e-3, 0.01);
    expect(rig.steps).toBeLessThan(10_000);
    expect(rig.plant.notices).toMatchObject([
      { kind: 'warning', message: expect.stringContaining('inertia') },
    ]);
  });

  it('a torque in the wrong unit gets a warning, and does not make the run endless', () => {
    const rig = flywheel({ motor: { inertia: 1e-7 }, load: { torque: 40 } }).runTo(0.05);
    expectNear(rig.value('speed') * 2, (-2e6 * Math.PI) / 30, 0.01);
    expect(rig.plant.notices).toMatchObject([{ kind: 'warning', message: expect.stringContaining('units') }]);
    expectBalanced(rig);
  });
});

describe('a load model that jumps with speed', () => {
  const coulomb: LoadModel = (_time, speed) => 0.03 * Math.sign(speed);

  it('acts as dry friction where it jumps at rest', () => {
    const held = flywheel({ load: { torque: -0.029 } }, 0, coulomb).runTo(1);
    expect([held.value('speed'), held.value('angle')]).toEqual([0, 0]);
    for (const sign of [1, -1]) {
      const pulled = flywheel({ load: { torque: -0.04 * sign } }, 0, coulomb).runTo(0.1);
      expectNear(pulled.value('speed'), (sign * 0.01 * 0.1) / J);
    }

    const coasting = flywheel({}, 30, coulomb).runTo(1);
    expect(coasting.value('speed')).toBe(0);
    expectNear(coasting.plant.energy().load, (J * 30 ** 2) / 2);
    expect(coasting.steps).toBeLessThan(2000);
  });

  it('starts a motor as `friction` does', () => {
    const modelled = new Rig(drive(), {}, coulomb).commutateTo(5e-3);
    const builtIn = new Rig(drive({ load: { friction: 0.03 } })).commutateTo(5e-3);
    expectNear(modelled.value('speed'), builtIn.value('speed'));
  });

  it.each<[string, number, LoadModel]>([
    ['a governor', 1, (_time, speed) => (speed > 1 ? 0.1 : 0)],
    ['a steep tanh', 0, (_time, speed) => 0.1 * Math.tanh(1e5 * speed)],
  ])('holds the shaft at the jump of %s, and the run goes on', (_name, speed, model) => {
    const rig = flywheel({ load: { torque: -0.04 } }, 0, model).runTo(0.01);
    expect(rig.value('speed')).toBeCloseTo(speed, 2);
    expect(rig.steps).toBeLessThan(100_000);
  });
});
