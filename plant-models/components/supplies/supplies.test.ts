import { describe, expect, it } from 'vitest';
import type { SupplyParameters } from '../../parameters.ts';
import { expectBalanced, expectNear } from '../../testing/expectations.ts';
import { drive, Rig } from '../../testing/rig.ts';

/** The brake resistor is the only load. */
const loaded = (supply: Partial<SupplyParameters>, brakeResistance: number, vbus?: number) =>
  new Rig(drive({ supply, inverter: { brakeResistance }, load: { speed: 0 } }), { vbus });

/** Where a function that changes sign once does so. */
function root(f: (x: number) => number, low: number, high: number) {
  for (let i = 0; i < 60; i++) {
    const middle = (low + high) / 2;
    if (f(middle) > 0 === f(low) > 0) low = middle;
    else high = middle;
  }
  return low;
}

describe('the mains', () => {
  const [PEAK, OMEGA, C] = [230 * Math.SQRT2, 100 * Math.PI, 100e-6];
  const MAINS = {
    type: 'mains',
    voltage: 230,
    frequency: 50,
    diodeDrop: 0,
    resistance: 0,
    capacitance: C,
  } as const;

  it('ripple as an ideal rectifier into R and C does', () => {
    const R = 300;
    // The diodes stop where the sine falls faster than the capacitor can, and start where it meets the decay again.
    const stop = Math.PI - Math.atan(OMEGA * R * C);
    const decay = (angle: number) => Math.sin(stop) * Math.exp((stop - angle) / (OMEGA * R * C));
    const start = root((angle) => decay(angle) + Math.sin(angle), Math.PI, 1.5 * Math.PI);
    const rig = loaded(MAINS, R).gates('brake');
    expectNear(rig.runTo(0.025).value('vbus'), PEAK);
    expectNear(rig.runTo(0.03).value('vbus'), PEAK * decay(Math.PI));
    expectNear(rig.runTo(0.02 + start / OMEGA).value('vbus'), PEAK * decay(start));
    // In the negative half wave the line's current is the link's, reversed.
    const angle = 1.45 * Math.PI;
    const current = -PEAK * (OMEGA * C * Math.cos(angle) + Math.sin(angle) / R);
    expectNear(rig.runTo(0.02 + angle / OMEGA).value('isupply'), current, 1e-3);
    expectNear(rig.value('isource'), -current, 1e-3);
    expectNear(rig.value('vsource'), PEAK * Math.sin(angle));
    expectBalanced(rig);
  });

  it('start with the link charged to their peak less two diodes, and take nothing back', () => {
    expectNear(
      loaded({ ...MAINS, diodeDrop: 1 }, 1)
        .runTo(0.02)
        .value('vbus'),
      PEAK - 2,
    );
    expect(loaded(MAINS, 1, 400).runTo(0.02).value('vbus')).toBe(400);
  });

  it('rush into an empty link through the precharge resistor, until the relay bridges it', () => {
    const R = 47;
    const rig = loaded({ ...MAINS, prechargeResistance: R }, 1, 0);
    const [x, t] = [OMEGA * R * C, 4e-3];
    const vbus =
      (PEAK / (1 + x * x)) * (Math.sin(OMEGA * t) - x * Math.cos(OMEGA * t) + x * Math.exp(-t / (R * C)));
    expectNear(rig.runTo(t).value('vbus'), vbus);
    expectNear(rig.value('isupply'), (PEAK * Math.sin(OMEGA * t) - vbus) / R, 1e-3);
    expectNear(rig.gates('relay').runTo(0.01).value('vbus'), PEAK);
    expectBalanced(rig);
  });

  it('sag, surge and fail by their RMS value', () => {
    const rig = loaded(MAINS, 30).gates('brake');
    for (const [fault, voltage, peakAt] of [
      ['supply-sag', 150, 0.015],
      ['supply-surge', 270, 0.035],
    ] as const) {
      rig.inject({ fault, voltage });
      expectNear(rig.runTo(peakAt).value('vbus'), voltage * Math.SQRT2);
    }
    const clear = rig.inject({ fault: 'supply-loss' });
    expectNear(rig.runTo(0.035 + 30 * C).value('vbus'), (270 * Math.SQRT2) / Math.E);
    clear();
    expectNear(rig.runTo(0.045).value('vbus'), 270 * Math.SQRT2);
    expectBalanced(rig);
  });
});

describe('battery leads', () => {
  const [V, L, C, R, ESR] = [24, 3e-6, 47e-6, 0.03, 0.04];
  const LEADS = { voltage: V, resistance: R, inductance: L, capacitance: C, esr: ESR };
  const damping = (R + ESR) / (2 * L);
  const omega = Math.sqrt(1 / (L * C) - damping ** 2);
  const overshoot = V * (1 + Math.exp((-damping * Math.PI) / omega));

  it('ring with an empty link as a series RLC does, and vbus includes the drop across the ESR', () => {
    const rig = loaded(LEADS, 1, 0);
    const t = Math.PI / 2 / omega;
    const current = (V / (omega * L)) * Math.exp(-damping * t);
    expectNear(rig.runTo(t).value('isupply'), current);
    expectNear(rig.value('vbus'), V * (1 - (damping / omega) * Math.exp(-damping * t)) + ESR * current);
    expectNear(rig.runTo(2 * t).value('vbus'), overshoot);
    expectNear(rig.runTo(0.01).plant.energy().supply, (C * V * V) / 2);
  });

  it('leave the overshoot on the link of a source that takes nothing back', () => {
    expectNear(
      loaded({ ...LEADS, absorbs: false }, 1, 0)
        .runTo(0.01)
        .value('vbus'),
      overshoot,
    );
  });

  it('are held to a current limit', () => {
    const rig = loaded({ ...LEADS, currentLimit: 5 }, 2)
      .gates('brake')
      .runTo(0.01);
    expectNear(rig.value('vbus'), 10);
    expectNear(rig.gates().runTo(0.02).value('vbus'), V);
    expectBalanced(rig);
  });

  it('let the ESR alone take the first instant of a load, and arc when they are pulled', () => {
    const rig = loaded(LEADS, 2).gates('brake');
    expectNear(rig.value('vbus'), (V * 2) / (2 + ESR));
    rig.runTo(0.01).inject({ fault: 'supply-loss' });
    const current = V / (2 + R);
    expect(rig.plant.notices).toMatchObject([
      { kind: 'interrupted-current', value: expect.closeTo(current, 3) },
    ]);
    expectNear(rig.plant.energy().faults, (L * current ** 2) / 2);
    expectBalanced(rig);
  });
});
