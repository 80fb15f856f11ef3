import { describe, expect, it } from 'vitest';
import { expectBalanced, expectNear } from '../testing/expectations.ts';
import { drive, Rig, type Changes } from '../testing/rig.ts';

const [V, R, L, RON, C] = [24, 1.2, 0.8e-3, 0.05, 470e-6];
const locked = (changes: Changes = {}) =>
  new Rig(drive(changes, drive({ supply: { resistance: 0 }, load: { speed: 0 } })));

describe('a short', () => {
  it('of 1 mΩ with no inductance divides the link at once, and takes few steps', () => {
    const rig = locked().gates('ah', 'bl');
    rig.inject({ fault: 'short', between: ['a', 'b'], resistance: 1e-3, inductance: 0 });
    expectNear(rig.value('ibus'), V / (2 * RON + 1e-3));
    rig.runTo(0.1);
    expectNear(rig.value('ia'), (rig.value('ibus') * 1e-3) / (R + 1e-3), 1e-3);
    expect(rig.steps).toBeLessThan(200);
    expectBalanced(rig);
  });

  it('of the link empties the capacitor with its own time constant', () => {
    const rig = locked();
    rig.inject({ fault: 'supply-loss' });
    rig.inject({ fault: 'short', between: ['bus', 'ground'], resistance: 1e-3, inductance: 0 });
    expectNear(rig.runTo(1e-3 * C).value('ibus'), V / 1e-3 / Math.E);
    expectNear(rig.runTo(0.01).plant.energy().faults, (C * V ** 2) / 2);
  });

  it('to ground passes the link shunt but not the leg shunt, and rises through its inductance', () => {
    const rig = locked().gates('ch');
    rig.inject({ fault: 'short', between: ['c', 'ground'], resistance: 0.15, inductance: 10e-6 });
    expectNear(rig.runTo(50e-6).value('ibus'), (V / 0.2) * (1 - 1 / Math.E));
    expect(rig.value('shuntC')).toBe(0);
  });

  it('keeps its current while other faults come and go, and gives its energy to the arc when cleared', () => {
    const rig = locked().gates('ch');
    const clearOther = rig.inject({ fault: 'short', between: ['a', 'b'], resistance: 1, inductance: 1e-3 });
    const clear = rig.inject({
      fault: 'short',
      between: ['c', 'ground'],
      resistance: 0.15,
      inductance: 10e-6,
    });
    rig.runTo(2e-3);
    clearOther();
    expectNear(rig.value('ibus'), 120);
    const before = rig.plant.energy().faults;
    clear();
    expect(rig.value('ibus')).toBe(0);
    expectNear(rig.plant.energy().faults - before, (10e-6 * 120 ** 2) / 2);
    expect(rig.plant.notices).toMatchObject([
      { kind: 'interrupted-current', time: 2e-3, message: '120 A in a short was cut; the arc took 72 mJ' },
    ]);
    expectBalanced(rig);
  });
});

describe('a phase', () => {
  it('that opens stops its current, and the other two keep the flux of their loop', () => {
    const rig = locked().gates('ah', 'bl', 'cl').runTo(0.02);
    const current = V / (1.5 * (R / 2 + RON));
    const clear = rig.inject({ fault: 'open-phase', phase: 'c' });
    expect(rig.value('ic')).toBe(0);
    expectNear(rig.value('ia'), 0.75 * current);
    // From I, -I/2, -I/2 to 3I/4, -3I/4, 0.
    expectNear(rig.plant.energy().faults, (L / 4) * (1.5 - 1.125) * current ** 2);
    expectNear(rig.plant.notices[0].value!, current / 2);
    expectNear(rig.runTo(0.04).value('ia'), V / (R + 2 * RON));
    clear();
    expectNear(rig.runTo(0.06).value('ia'), current);
    expectBalanced(rig);
  });

  it('with a poor contact loses power there, not in the copper', () => {
    const rig = locked().gates('ah', 'bl');
    rig.inject({ fault: 'resistive-connection', phase: 'b', resistance: 2 });
    expectNear(rig.runTo(0.01).value('ia'), V / (R + 2 * RON + 2));
    expectNear(rig.plant.energy().faults / rig.plant.energy().copper, 2 / R);
  });
});

describe('a switch', () => {
  it('that is open ignores its gate, but its diode still conducts', () => {
    const rig = locked().gates('bh', 'al').runTo(0.01);
    rig.inject({ fault: 'switch-open', switch: 'ah' });
    rig.gates('bh', 'ah');
    expectNear(rig.value('va'), V + 0.8 - 0.02 * rig.value('ia'));
  });

  it('that is stuck on shoots through with its partner, which is reported with time and peak', () => {
    const rig = locked();
    rig.inject({ fault: 'switch-closed', switch: 'bl' });
    rig.runTo(1e-3).gates('bh').runTo(1.5e-3);
    const expected = { kind: 'shoot-through', time: 1e-3, value: expect.closeTo(V / (2 * RON), 2) };
    expect(rig.plant.openNotices(1.5e-3)).toMatchObject([expected]);
    rig.gates().runTo(2e-3);
    expect(rig.plant.notices).toMatchObject([
      { ...expected, message: 'Shoot-through in leg b for 500 us, peak 240 A' },
    ]);
    expect(rig.plant.openNotices(2e-3)).toEqual([]);
  });

  it.each([
    [0.4e-6, ['Shoot-through in leg a for 300 ns, peak 240 A']],
    [0.8e-6, []],
  ])('with driver delays of 0.2 and 0.9 µs and a dead time of %f s gives %j', (deadTime, messages) => {
    const rig = locked({ inverter: { turnOnDelay: 0.2e-6, turnOffDelay: 0.9e-6 } });
    rig
      .gates('ah')
      .runTo(1e-5)
      .gates()
      .runTo(1e-5 + deadTime)
      .gates('al')
      .runTo(2e-5);
    expect(rig.plant.notices.map(({ message }) => message)).toEqual(messages);
  });

  it('does not shoot through when both gates change at one instant', () => {
    const rig = locked().gates('ah').runTo(1e-5).gates('ah', 'al');
    rig.plant.stepEnd();
    expect(rig.gates('al').runTo(2e-5).plant.notices).toEqual([]);
  });
});

describe('the supply', () => {
  it.each([
    ['supply-sag', 9, true, 9],
    ['supply-sag', 9, false, V],
    ['supply-surge', 40, false, 40],
  ] as const)('in a %s to %i V, absorbing: %s, leaves the link at %i V', (fault, voltage, absorbs, link) => {
    const rig = new Rig(drive({ supply: { absorbs } }));
    const clear = rig.inject({ fault, voltage });
    expectNear(rig.runTo(2e-3).value('vbus'), link);
    clear();
    expectNear(rig.runTo(4e-3).value('vbus'), absorbs ? V : Math.max(V, link));
  });
});

describe('the shaft', () => {
  const coasting = () => new Rig(drive({ motor: { friction: 0, damping: 0 } }), { speed: 200 });

  it('locks at once, with its energy booked to the fault, and is free again afterwards', () => {
    const rig = coasting().runTo(1e-3);
    const clear = rig.inject({ fault: 'locked-rotor' });
    expect(rig.commutateTo(2e-3).value('speed')).toBe(0);
    expectNear(rig.plant.energy().faults, (2.4e-6 * 200 ** 2) / 2);
    clear();
    expect(rig.commutateTo(3e-3).value('speed')).toBeGreaterThan(100);
    expectBalanced(rig);
  });

  it('loses the momentum of overlapping shocks', () => {
    const rig = coasting();
    const clear = rig.inject({ fault: 'load-shock', torque: 0.05 });
    rig.runTo(1e-3).inject({ fault: 'load-shock', torque: 0.01 });
    rig.runTo(2e-3);
    clear();
    expectNear(rig.runTo(4e-3).value('speed'), 200 - (0.05 * 2e-3 + 0.01 * 3e-3) / 2.4e-6);
  });

  it('runs faster on weak magnets', () => {
    const rig = coasting().set({ motor: { inductance: 50e-6 } });
    rig.inject({ fault: 'weak-magnets', strength: 0.8 });
    expectNear(rig.commutateTo(0.06).value('speed'), V / (0.8 * rig.parameters.motor.ke), 1e-3);
    expectBalanced(rig);
  });
});
