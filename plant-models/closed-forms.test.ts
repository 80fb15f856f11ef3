import { describe, expect, it } from 'vitest';
import { changesOf, expectBalanced, expectNear } from './testing/expectations.ts';
import { DEGREE, drive, gateMask, Rig, RPM, type Changes } from './testing/rig.ts';

// The rig's drive.
const [V, R, L, RON, VD, RD, J, C] = [24, 1.2, 0.8e-3, 0.05, 0.8, 0.02, 2.4e-6, 470e-6];
const KE = 4.2 / (1000 * RPM);

const STIFF = drive({ supply: { resistance: 0 } });
const locked = (changes: Changes = {}) => new Rig(drive(changes, drive({ load: { speed: 0 } }, STIFF)));

describe('windings', () => {
  it.each([10e-6, 0.8e-3, 100e-3])('rise as an RL circuit with %f H', (inductance) => {
    const rig = locked({ motor: { inductance } }).gates('ah', 'bl');
    const resistance = R + 2 * RON;
    for (const constants of [0.01, 0.5, 1, 3, 12]) {
      rig.runTo((constants * inductance) / resistance);
      expectNear(rig.value('ia'), (V / resistance) * -Math.expm1(-constants));
      expect(rig.value('ib')).toBe(-rig.value('ia'));
      expect(rig.value('ic')).toBe(0);
    }
    const current = rig.value('ia');
    expectNear(rig.value('torque'), KE * current);
    expectNear(rig.value('va'), V - RON * current);
    expectNear(rig.value('vc'), V / 2);
    expectNear(rig.value('shuntB'), current);
    expectNear(rig.value('isupply'), current);
    expectNear(rig.plant.energy().magnetic, (inductance * current ** 2) / 2);
    expectBalanced(rig);
  });

  it('give their peak current, also where it lies inside a step', () => {
    const [speed, inductance] = [3000 * RPM, 20e-6];
    const braking = locked({ motor: { shape: 'sine', inductance }, load: { speed } });
    braking.gates('al', 'bl', 'cl').runTo(0.01);
    const impedance = Math.hypot(R + 2 * RON, 2 * speed * inductance) / 2;
    expectNear(braking.plant.peaks(0.01).phase, (KE * speed) / Math.sqrt(3) / impedance);

    const { plant } = locked().gates('ah', 'bl').runTo(1e-4);
    const midway = (plant.time + plant.stepEnd()) / 2;
    const risen = (V / (R + 2 * RON)) * -Math.expm1((-midway * (R + 2 * RON)) / L);
    expectNear(plant.peaks(midway).phase, risen);
    expectNear(plant.peaks(midway).link, risen);
  });

  it('decay through two diodes, which turn off once, at the instant that the closed form gives', () => {
    const rig = locked().gates('ah', 'bl').runTo(0.01);
    const start = rig.value('ia');
    const changes = changesOf(rig, () => rig.plant.conducting().diodes);
    const resistance = R + 2 * RD;
    const final = -(V + 2 * VD) / resistance;
    rig.gates().runTo(0.0102);
    expectNear(rig.value('ia'), final + (start - final) * Math.exp((-0.2e-3 * resistance) / L));
    expectNear(rig.value('ibus'), -rig.value('ia'));
    expectNear(rig.value('shuntA'), -rig.value('ia'));
    rig.runTo(0.02);
    expect(changes.map(([, diodes]) => diodes)).toEqual([gateMask('al', 'bh'), 0]);
    expectNear(changes[1][0] - 0.01, (L / resistance) * Math.log((start - final) / -final));
    expect(rig.value('ia')).toBe(0);
    expectBalanced(rig);
  });

  it('commutate: the outgoing phase decays against a third of the link and its own back-EMF', () => {
    const speed = 1000 * RPM;
    const ideal = { onResistance: 0, diodeResistance: 0, diodeDrop: 0 };
    const rig = new Rig(drive({ motor: { inductance: 20e-6 }, inverter: ideal, load: { speed } }, STIFF), {
      angle: 84 * DEGREE,
    });
    // 6° at 2 pole pairs take 0.5 ms. The decay is so short that the back-EMFs stay at +E, -E, -E.
    const step = 0.5e-3;
    const emf = (KE * speed) / 2;
    const start = (V - 2 * emf) / R;
    rig.gates('ah', 'bl').runTo(step);
    expectNear(rig.value('ib'), -start);
    const changes = changesOf(rig, () => rig.plant.conducting().diodes);
    rig.gates('ah', 'cl').runTo(1e-3);
    const final = (V + 2 * emf) / 3 / (R / 2);
    expect(changes.map(([, diodes]) => diodes)).toEqual([gateMask('bh'), 0]);
    expectNear(changes[1][0] - step, (20e-6 / R) * Math.log((final + start) / final), 1e-3);
  });

  it.each([1, -1])('lose the dead time from their mean voltage, against a current of sign %i', (sign) => {
    const [period, deadTime, duty] = [50e-6, 2e-6, 0.4];
    const rig = locked({ inverter: { diodeResistance: RON } });
    const held = sign > 0 ? 'bl' : 'bh';
    for (let n = 0; n < 300; n++) {
      const start = n * period;
      rig.gates(held).runTo(start + deadTime);
      rig.gates(held, 'ah').runTo(start + duty * period);
      rig.gates(held).runTo(start + duty * period + deadTime);
      if (n === 299) break;
      rig.gates(held, 'al').runTo(start + period);
    }
    // One more period, for its mean.
    let charge = 0;
    rig.onStep = (end) => {
      const { time } = rig.plant;
      charge +=
        ((end - time) * (rig.value('ia') + 4 * rig.value('ia', (time + end) / 2) + rig.value('ia', end))) / 6;
    };
    rig.gates(held, 'al').runTo(300 * period);
    rig.gates(held).runTo(300 * period + deadTime);
    rig.gates(held, 'ah').runTo((300 + duty) * period);
    rig.gates(held).runTo((300 + duty) * period + deadTime);
    const error = (sign * (V + 2 * VD) * deadTime) / period;
    expectNear(charge / period, (duty * V - error - (sign > 0 ? 0 : V)) / (R + 2 * RON));
  });
});

describe('a turning rotor', () => {
  const SPEED = 3000 * RPM;

  it.each(['trapezoid', 'sine'] as const)('shows ke as the peak between terminals, for a %s', (shape) => {
    const rig = new Rig(drive({ motor: { shape, polePairs: 7 }, load: { speed: SPEED } }), { angle: 0 });
    const at = (degrees: number) => rig.runTo((degrees * DEGREE) / (7 * SPEED));
    expectNear(
      at(15).value('ea'),
      KE * SPEED * (shape === 'sine' ? Math.sin(15 * DEGREE) / Math.sqrt(3) : 0.25),
    );
    expectNear(at(60).value('va') - rig.value('vb'), KE * SPEED);
    expectNear(at(180).value('vb') - rig.value('vc'), KE * SPEED);
    expectNear(at(400).value('angle'), 40 * DEGREE);
  });

  it('coasts down against dry and viscous friction, and then stays', () => {
    const [dry, viscous] = [2e-3, 1e-5];
    const rig = new Rig(drive(), { speed: SPEED });
    const changes = changesOf(rig, () => Math.sign(rig.value('speed')));
    rig.runTo(0.1);
    expectNear(rig.value('speed'), (SPEED + dry / viscous) * Math.exp((-0.1 * viscous) / J) - dry / viscous);
    rig.runTo(1);
    expect(changes.map(([, sign]) => sign)).toEqual([1, 0]);
    expectNear(changes[1][0], (J / viscous) * Math.log(1 + (viscous * SPEED) / dry));
    expectNear(rig.plant.energy().friction, (J * SPEED ** 2) / 2);
    expect(rig.plant.energy().copper).toBe(0);
  });

  const spun = (speed: number, changes: Changes) => new Rig(drive(changes, drive({ load: { speed } })));

  it('draws nothing through open gates below base speed', () => {
    expect(spun(SPEED, {}).runTo(0.02).plant.energy().copper).toBe(0);
  });

  it('brakes into shorted windings with the torque of their impedance', () => {
    const rig = spun(SPEED, { motor: { shape: 'sine' } })
      .gates('al', 'bl', 'cl')
      .runTo(0.02);
    const resistance = R / 2 + RON;
    const amplitude = (KE * SPEED) / Math.sqrt(3) / Math.hypot(resistance, (2 * SPEED * L) / 2);
    expectNear(rig.value('torque'), (-1.5 * resistance * amplitude ** 2) / SPEED);
    expect(rig.value('vbus')).toBe(V);
    expectBalanced(rig);
  });

  it('charges the link through the diodes above base speed, up to its peak back-EMF less two drops', () => {
    const rig = spun(3 * SPEED, { motor: { inductance: 0.1e-3 }, supply: { absorbs: false } }).runTo(0.05);
    const charged = 3 * KE * SPEED - 2 * VD;
    expectNear(rig.value('vbus'), charged);
    expectNear(rig.plant.energy().link, (C * (charged ** 2 - V ** 2)) / 2);
    expect(rig.plant.energy().source).toBeCloseTo(0, 7);
    expectBalanced(rig);
  });

  it('reaches the speed and efficiency of a DC motor when its inductance is small', () => {
    const torque = 0.05;
    const rig = new Rig(
      drive({ motor: { inductance: 1e-6, friction: 0, damping: 0 }, load: { torque } }, STIFF),
    );
    rig.commutateTo(1);
    const speed = (V - ((R + 2 * RON) * torque) / KE) / KE;
    expectNear(rig.value('speed'), speed, 1e-3);
    expectNear(rig.plant.energy().efficiency!, (KE * speed) / V, 0.02);
  });
});

describe('the link', () => {
  it.each([0.1, 1e-3, 0])(
    'charges through %f Ω, which takes as much energy as the step stores',
    (resistance) => {
      const rig = new Rig(drive({ supply: { resistance } }));
      rig.set({ supply: { voltage: 36 } });
      if (resistance) expectNear(rig.runTo(resistance * C).value('vbus'), 36 - 12 / Math.E);
      expectNear(rig.runTo(2e-3).value('vbus'), 36);
      expectNear(rig.plant.energy().supply, (C * 12 ** 2) / 2, 1e-3);
      expectBalanced(rig);
    },
  );

  it('charges along a straight line while the supply is at its limit', () => {
    const rig = new Rig(drive({ supply: { currentLimit: 2 } })).set({ supply: { voltage: 36 } });
    expectNear(rig.runTo(1e-3).value('vbus'), V + (2 * 1e-3) / C);
    expect(rig.value('isupply')).toBe(2);
    expectNear(rig.runTo(10e-3).value('vbus'), 36);
    expectBalanced(rig);
  });

  it('follows a ramp of the supply one time constant behind', () => {
    const rig = new Rig(drive()).set({}, { 'supply.voltage': 1000 }).runTo(5e-3);
    expectNear(rig.value('vbus'), V + 1000 * (5e-3 - 0.1 * C), 1e-5);
    expectNear(rig.value('isupply'), 1000 * C, 1e-3);
  });

  it('discharges through the brake resistor, which the shunt does not see', () => {
    const rig = new Rig(drive({ inverter: { brakeResistance: 10 } }));
    rig.inject({ fault: 'supply-loss' });
    rig.gates('brake').runTo(10 * C);
    expectNear(rig.value('vbus'), V / Math.E);
    expect(rig.value('ibus')).toBe(0);
    expectNear(rig.plant.energy().brake, (C * V ** 2 * (1 - Math.E ** -2)) / 2);
  });
});

describe('the bridge', () => {
  it("shares a reverse current between a MOSFET and its diode once the diode's drop is reached", () => {
    const rig = locked({ inverter: { onResistance: 0.3 } })
      .gates('ah', 'bl')
      .runTo(0.01);
    const current = rig.value('ia');
    rig.gates('al', 'bl');
    expectNear(rig.value('va'), -(current + VD / RD) / (1 / 0.3 + 1 / RD));
    expect(rig.plant.conducting().diodes).toBe(gateMask('al'));
    rig.runTo(0.012);
    expectNear(rig.value('va'), -0.3 * rig.value('ia'));
  });

  it('drops the saturation voltage in an IGBT, and leaves reverse current to the diode', () => {
    const rig = locked({ inverter: { type: 'igbt', saturationVoltage: 1.5 } })
      .gates('ah', 'bl')
      .runTo(0.01);
    const current = (V - 3) / (R + 2 * RON);
    expectNear(rig.value('ia'), current);
    rig.gates('al', 'bl');
    expectNear(rig.value('va'), -VD - RD * current);
    expect(rig.plant.conducting()).toEqual({ switches: gateMask('bl'), diodes: gateMask('al') });
    expect(rig.runTo(0.02).value('ia')).toBe(0);
    expectBalanced(rig);
  });
});

it('warms the winding until its loss equals its cooling', () => {
  const thermal = { resistance: 0.2, timeConstant: 0.05, ambient: 20, coefficient: 0.0039 };
  const rig = locked({ motor: { thermal }, inverter: { onResistance: 0 } })
    .gates('ah', 'bl')
    .runTo(1);
  // rise = Rth·V² / (R·(1 + α·rise))
  const rise = (Math.sqrt(1 + (4 * 0.0039 * 0.2 * V ** 2) / R) - 1) / (2 * 0.0039);
  expectNear(rig.value('temperature') - 20, rise, 1e-3);
  expectNear(rig.value('ia'), V / (R * (1 + 0.0039 * rise)), 1e-3);
  rig.gates().runTo(1.05);
  expectNear(rig.value('temperature') - 20, rise / Math.E, 0.01);
  expectBalanced(rig);
});
