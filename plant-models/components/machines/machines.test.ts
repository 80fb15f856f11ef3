import { describe, expect, it } from 'vitest';
import type { FluxMap, InductionMotor } from '../../parameters.ts';
import { expectBalanced, expectNear, meanOver } from '../../testing/expectations.ts';
import { DEGREE, drive, gateMask, Rig, type Changes } from '../../testing/rig.ts';
import { fluxAt, largestSouth, saturatingFlux } from './flux.ts';
import { fallingPoint, mappedFlux } from './flux-map.ts';
import { inductionFigures } from './induction-figures.ts';

const [V, R, LD, LQ, PSI, P] = [24, 0.6, 0.3e-3, 0.65e-3, 0.012, 2];
const SALIENT = { resistance: 2 * R, ld: LD, lq: LQ, ke: Math.sqrt(3) * P * PSI, shape: 'sine' } as const;
const SATURATION = { current: 10, north: 0.6, south: 0.9 };

/** An ideal supply and bridge, and a shaft that is held. */
const bench = (changes: Changes, angle = 0) =>
  new Rig(
    drive(
      changes,
      drive({ motor: SALIENT, supply: { resistance: 0 }, inverter: { onResistance: 0 }, load: { speed: 0 } }),
    ),
    { angle },
  );

const sampled = (axis: number[], flux: (id: number, iq: number) => [number, number]): FluxMap => {
  const [psid, psiq] = [0, 1].map((part) => axis.map((id) => axis.map((iq) => flux(id, iq)[part])));
  return { id: axis, iq: axis, psid, psiq };
};

describe('a salient machine', () => {
  // A+B- drives current along -30°, and the d axis lies at the angle less 180°.
  it.each([0, 20, 60, 105, 150, 290])(
    'has at %i° the inductance and the floating terminal of its closed form',
    (degrees) => {
      const twice = 2 * (degrees + 30) * DEGREE;
      const inductance = LD + LQ + (LD - LQ) * Math.cos(twice);
      const rig = bench({}, degrees * DEGREE).gates('ah', 'bl');
      expectNear(
        rig.value('vc'),
        V / 2 - (Math.sqrt(3) / 2) * (((LD - LQ) * Math.sin(twice)) / inductance) * V,
      );
      const current = rig.runTo(inductance / (2 * R)).value('ia');
      expectNear(current, (V / (2 * R)) * (1 - 1 / Math.E));
      expectNear(rig.plant.energy().magnetic, (inductance * current ** 2) / 2);
    },
  );

  it.each(['sine', 'trapezoid'] as const)('gives reluctance torque with a %s and no magnets', (shape) => {
    const rig = bench({ motor: { shape, ke: 1e-12 } }, 200 * DEGREE).gates('ah', 'bl', 'cl');
    const current = V / (1.5 * R);
    const [id, iq] = [current * Math.cos(20 * DEGREE), -current * Math.sin(20 * DEGREE)];
    rig.runTo(0.03);
    expectNear(rig.value('id'), id);
    expectNear(rig.value('iq'), iq);
    expectNear(rig.value('vd'), R * id);
    expectNear(rig.value('vq'), R * iq);
    expectNear(rig.value('torque'), 1.5 * P * (LD - LQ) * id * iq);
  });

  it('settles, when shorted at speed, at the currents and the torque of the dq equations', () => {
    const omega = 1500;
    const rig = bench({ load: { speed: omega / P } }).gates('al', 'bl', 'cl');
    const iq = (-omega * PSI * R) / (R * R + omega * omega * LD * LQ);
    const id = (omega * LQ * iq) / R;
    rig.runTo(0.03);
    expectNear(rig.value('id'), id);
    expectNear(rig.value('iq'), iq);
    expectNear(rig.value('torque'), 1.5 * P * (PSI + (LD - LQ) * id) * iq);
    expectNear(rig.plant.energy().magnetic, 0.75 * (LD * id * id + LQ * iq * iq), 1e-3);
    expectBalanced(rig);
  });

  it('keeps the flux of the loop that is left when a lead breaks', () => {
    const rig = bench({}, 180 * DEGREE)
      .gates('ah', 'bl', 'cl')
      .runTo(0.03);
    const id = rig.value('ia');
    rig.inject({ fault: 'open-phase', phase: 'c' });
    // ψa - ψb is 1.5·Ld·id before, and (1.5·Ld + 0.5·Lq)·ia after.
    const [inductance, flux] = [1.5 * LD + 0.5 * LQ, 1.5 * LD * id];
    expectNear(rig.value('ia'), flux / inductance);
    expectNear(rig.plant.energy().faults, 0.75 * LD * id * id - flux ** 2 / (2 * inductance));
  });
});

describe('saturation', () => {
  /** The incremental inductance that a pulse along ±d shows on reaching a current: L = (v - R·i) / (di/dt). */
  function inductanceAt(current: number, changes: Changes = {}, strength = 1) {
    const rig = bench({ motor: { saturation: SATURATION, ...changes.motor } }, 180 * DEGREE);
    rig.inject({ fault: 'weak-magnets', strength });
    rig.plant.setGates(current > 0 ? gateMask('ah', 'bl', 'cl') : gateMask('al', 'bh', 'ch'));
    while (Math.abs(rig.value('ia')) < Math.abs(current)) rig.runTo(rig.plant.time + 1e-8);
    const before = Math.abs(rig.value('ia'));
    const slope = (Math.abs(rig.runTo(rig.plant.time + 1e-9).value('ia')) - before) / 1e-9;
    return ((2 * V) / 3 - R * before) / slope;
  }

  it('leaves the shares of the inductance that were measured, less toward north', () => {
    expectNear(inductanceAt(1e-9), LD, 1e-3);
    expectNear(inductanceAt(10), 0.6 * LD, 1e-3);
    expectNear(inductanceAt(-10), 0.9 * LD, 1e-3);
  });

  it('eases when the magnets weaken', () => {
    expect(inductanceAt(10, {}, 0.9)).toBeGreaterThan(0.7 * LD);
  });

  it.each([0.2, 0.6, 0.99])(
    'is passive and reciprocal up to the largest asymmetry, with north at %f',
    (north) => {
      const model = saturatingFlux(PSI, LD, LQ, {
        current: 10,
        north,
        south: Math.min(2, largestSouth(north)),
      });
      expectNear(fluxAt(model, 0, 0).d, PSI);
      expectNear(fluxAt(model, 0, 0).qq, LQ);
      for (const id of [-900, -20, 0, 7, 300]) {
        for (const iq of [-40, 3, 500]) {
          const [here, alongD, alongQ] = [
            fluxAt(model, id, iq),
            fluxAt(model, id + 1e-4, iq),
            fluxAt(model, id, iq + 1e-4),
          ];
          expectNear((alongD.d - here.d) / 1e-4, here.dd, 1e-3);
          expectNear((alongQ.q - here.q) / 1e-4, here.qq, 1e-3);
          expect(Math.abs((alongQ.d - here.d - alongD.q + here.q) / 1e-4)).toBeLessThan(1e-4 * LD);
          expect(here.dd * here.qq).toBeGreaterThan(here.dq ** 2);
        }
      }
    },
  );
});

describe('a flux map', () => {
  const axis = [-12, -8, -5, -2, 0, 2, 5, 8, 12];
  const linear = sampled(axis, (id, iq) => [PSI + LD * id, LQ * iq]);

  it('of straight lines is the salient machine, also beyond its edge, where it warns once', () => {
    const [mapped, salient] = [{ fluxMap: linear }, {}].map((motor) =>
      bench({ motor, load: { speed: 50 } }).gates('ah', 'bl'),
    );
    expectNear(mapped.runTo(2e-4).value('vc'), salient.runTo(2e-4).value('vc'));
    expect(mapped.plant.notices).toEqual([]);
    for (const signal of ['ia', 'vc', 'torque'] as const)
      expectNear(mapped.runTo(5e-3).value(signal), salient.runTo(5e-3).value(signal));
    expect(mapped.plant.notices).toMatchObject([
      { kind: 'warning', message: expect.stringContaining('flux map') },
    ]);
  });

  it('has slopes without a jump, between its cells and across its edges, and rises for ever', () => {
    const exact = saturatingFlux(PSI, LD, LQ, SATURATION);
    const map = sampled(axis, (id, iq) => [fluxAt(exact, id, iq).d, fluxAt(exact, id, iq).q]);
    const model = mappedFlux(map);
    expectNear(fluxAt(model, 3.3, -6.1).dd, fluxAt(exact, 3.3, -6.1).dd, 0.005);
    for (const edge of axis) {
      const [before, after] = [-1e-7, 1e-7].map((step) => fluxAt(model, edge + step, -edge + step));
      for (const part of ['dd', 'dq', 'qd', 'qq'] as const)
        expect(Math.abs(after[part] - before[part])).toBeLessThan(1e-6 * LD);
    }
    for (const [id, iq] of [
      [500, 1],
      [-20, 900],
      [14, 14],
    ]) {
      const { dd, dq, qd, qq } = fluxAt(model, id, iq);
      expect(Math.min(dd, dd * qq - dq * qd)).toBeGreaterThan(0);
    }
  });

  it('keeps rising around a sharp knee, does not ring beside it, and shows a coupling that no machine has', () => {
    const knee = (current: number) => LD * (Math.max(-2, Math.min(2, current)) + 0.01 * current);
    const sharp = sampled(axis, (id, iq) => [PSI + knee(id), knee(iq)]);
    expect(fallingPoint(sharp)).toBeUndefined();
    for (const iq of [5, 6.5, 12]) expectNear(fluxAt(mappedFlux(sharp), 0, iq).qq, 0.01 * LD);
    expect(fallingPoint(sampled(axis, (id, iq) => [LD * (id + 2 * iq), LD * (iq + 2 * id)]))).toBeDefined();
  });
});

describe('an induction motor', () => {
  const CAGE = {
    type: 'induction',
    statorResistance: 6.4,
    rotorResistance: 5.1,
    statorLeakage: 0.021,
    rotorLeakage: 0.027,
    magnetizingInductance: 0.31,
  } as const;
  const [LINK, OMEGA] = [325, 100 * Math.PI];

  /** The T circuit's impedance, and the square of the rotor's share of the current. */
  function circuitAt(slip: number) {
    const [rr, xr, xm] = [5.1 / slip, OMEGA * 0.027, OMEGA * 0.31];
    const share = xm ** 2 / (rr ** 2 + (xr + xm) ** 2);
    return { impedance: Math.hypot(6.4 + share * rr, OMEGA * 0.021 + xm - share * (xr + xm)), share, rr };
  }
  /** For a phase voltage of this amplitude. */
  function torqueAt(slip: number, volts: number) {
    const { impedance, share, rr } = circuitAt(slip);
    return (1.5 * P * (volts / impedance) ** 2 * share * rr) / OMEGA;
  }

  /** Sine PWM at 10 kHz, with half the link as a phase's amplitude. */
  function modulateTo(rig: Rig, end: number) {
    const period = 1e-4;
    for (let count = Math.round(rig.plant.time / period); count < Math.round(end / period); count++) {
      const middle = (count + 0.5) * period;
      const halves = [0, 1, 2].map((k) => ((1 + Math.cos(OMEGA * middle - k * 120 * DEGREE)) * period) / 4);
      for (const edge of [...halves.flatMap((half) => [-half, half]), period / 2].sort((a, b) => a - b)) {
        const within = Math.abs((rig.plant.time - middle + edge) / 2);
        rig.plant.setGates(halves.reduce((mask, half, k) => mask | ((within < half ? 1 : 2) << (2 * k)), 0));
        rig.runTo(middle + edge);
      }
    }
    return rig;
  }
  const atSlip = (slip: number) =>
    bench({ motor: CAGE, supply: { voltage: LINK }, load: { speed: ((1 - slip) * OMEGA) / P } });

  it.each([-0.05, 0.02, 0.3, 1])(
    "gives the T circuit's torque, flux current and rotor loss at a slip of %f",
    (slip) => {
      const rig = modulateTo(atSlip(slip), 0.8);
      const before = rig.plant.energy().copper;
      const [torque, id] = meanOver(rig, ['torque', 'id'], () => modulateTo(rig, 0.82));
      expectNear(torque, torqueAt(slip, LINK / 2), 1e-3);
      const current = LINK / 2 / circuitAt(slip).impedance;
      expectNear(id, current / Math.hypot(1, (slip * OMEGA * 0.337) / 5.1), 1e-3);
      expectNear(
        (rig.plant.energy().copper - before) / 0.02,
        1.5 * 6.4 * current ** 2 + (slip * torque * OMEGA) / P,
        2e-3,
      );
      expectBalanced(rig);
    },
  );

  it("shows its rotor's flux decaying at the open terminals", () => {
    const rig = modulateTo(atSlip(0.02), 0.1).gates().runTo(0.11);
    const amplitude = () => Math.hypot(rig.value('vd'), rig.value('vq'));
    const first = amplitude();
    expectNear(rig.value('va') - rig.value('vb'), rig.value('ea') - rig.value('eb'));
    rig.runTo(0.11 + 0.337 / 5.1);
    expectNear(amplitude(), first / Math.E);
  });

  it('has the figures that a search along its torque curve finds', () => {
    const motor = {
      ...drive().motor,
      ...CAGE,
      rating: { voltage: 230, frequency: 50, torque: 2 },
    } as InductionMotor;
    const volts = 230 * Math.sqrt(2 / 3);
    const figures = inductionFigures(motor, 0);
    const torques = Array.from({ length: 10_000 }, (_, i) => torqueAt((i + 1) / 10_000, volts));
    expectNear(figures.breakdownTorque, Math.max(...torques));
    expectNear(figures.breakdownSlip, torques.indexOf(Math.max(...torques)) / 10_000, 1e-3);
    expectNear(torqueAt(figures.loaded!.slip, volts), 2);
    expectNear(figures.startingCurrent, volts / Math.SQRT2 / circuitAt(1).impedance);
    expectNear(figures.magnetizingCurrent, volts / Math.SQRT2 / circuitAt(1e-9).impedance);
    expect(figures.warnings).toEqual([]);
    expect(inductionFigures({ ...motor, statorLeakage: 21 }, 0).warnings).toHaveLength(2);
  });
});

describe('a short between turns', () => {
  const [L, turns, resistance] = [0.4e-3, 0.2, 0.05];
  const shorted = (speed: number) => {
    const rig = bench({ motor: { ld: L, lq: L }, load: { speed } });
    return {
      rig,
      clear: rig.inject({ fault: 'turn-short', phase: 'b', turns, resistance, inductance: 3e-6 }),
    };
  };

  it('brakes a coasting rotor with a current that no terminal shows', () => {
    const omega = 800;
    const { rig, clear } = shorted(omega / P);
    const loop = resistance + turns * R;
    const amplitude = (turns * PSI * omega) / Math.hypot(loop, omega * (turns ** 2 * L + 3e-6));
    const [torque] = meanOver(rig.runTo(0.01), ['torque'], () => rig.runTo(0.01 + (2 * Math.PI) / omega));
    expectNear(torque, (-loop * amplitude ** 2 * P) / (2 * omega));
    const first = rig.value('iturns');
    expectNear(Math.hypot(first, rig.runTo(rig.plant.time + Math.PI / 2 / omega).value('iturns')), amplitude);
    expect(rig.plant.peaks(rig.plant.time).phase).toBeLessThan(1e-9);
    clear();
    // The winding keeps its flux, and hands that energy to the link through the diodes.
    rig.runTo(rig.plant.time + 1e-3);
    expect([rig.value('iturns'), rig.value('torque')]).toEqual([0, 0]);
    expectBalanced(rig);
  });

  it('divides a steady current as two resistances in parallel do', () => {
    const { rig } = shorted(0);
    const parallel = 1 / (1 / resistance + 1 / (turns * R));
    const current = V / ((2 - turns) * R + parallel);
    expectNear(rig.gates('bh', 'al').runTo(0.03).value('ib'), current);
    expectNear(rig.value('iturns'), (current * parallel) / resistance);
  });
});

it('takes its resistance from the temperature over that at which it was given', () => {
  const thermal = { resistance: 1e-4, timeConstant: 1e6, ambient: 120, coefficient: 0.0039 };
  const stall = (changes: Changes['motor'], temperature?: number) =>
    new Rig(bench({ motor: changes }).parameters, { temperature }).gates('ah', 'bl').runTo(0.03).value('ia');
  expectNear(stall({ thermal }), V / (2 * R));
  expectNear(stall({ thermal, referenceTemperature: 25 }), V / (2 * R * (1 + 0.0039 * 95)));
  expectNear(stall({ thermal }, 20), V / (2 * R * (1 - 0.0039 * 100)));
  expectNear(stall({ referenceTemperature: 20 }), V / (2 * R));
  expectNear(stall({}, 75), V / (2 * R * (1 + 0.0039 * 50)));
});
