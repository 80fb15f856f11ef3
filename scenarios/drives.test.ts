import { describe, expect, it } from 'vitest';
import { runScenario } from '../sim-core/session/session.ts';
import { createSimulation } from '../sim-core/engine/simulation.ts';
import { driveScenario, failures } from './testing/drive.ts';

const HEALTHY = ['trip', 'reset', 'shootThrough', 'warning'].map((event) => `count(${event}) == 0`);
const SECTOR_MIDDLES = [0, 60, 120, 180, 240, 300];

async function check(name: string, set: object, keys: object, expectations: string[]): Promise<void> {
  expect(
    failures(await runScenario(await driveScenario(name, set, { ...keys, expect: expectations }))),
  ).toEqual([]);
}

describe('the Hall drive', () => {
  it.each(SECTOR_MIDDLES.flatMap((angle) => [1, -1].map((sign) => [angle, sign])))(
    'starts from %i degrees in direction %i with the full torque',
    (angle, sign) =>
      check(
        'hall-drive',
        { setpoint: 3000 * sign },
        { duration: '12 ms', initial: { angle: `${angle} deg` } },
        [
          `min(${sign} * speed) >= 0 rpm`,
          // 4.8 A through 25.5 mNm/A, less what commutation costs.
          `110 mN*m < mean(${sign} * torque, 5 ms) < 128 mN*m`,
          'final(fw.hall_errors) == 0',
          ...HEALTHY,
        ],
      ),
  );

  it.each([3000, -3000])(
    'reverses from %i rpm within its current limit, with slow gate drivers',
    (setpoint) => {
      const events = [{ at: '100 ms', set: { 'fw.setpoint': -setpoint } }];
      return check(
        'hall-drive',
        { setpoint },
        { duration: '280 ms', inverter: { turnOffDelay: '1 us' }, events },
        [
          `steadyError(speed, ${setpoint} rpm, 90 ms, 100 ms) < 60 rpm`,
          `steadyError(speed, ${-setpoint} rpm, 260 ms) < 60 rpm`,
          // 9.25e-6 kg m² at 314 rad/s, against about 125 mNm: 23 ms.
          `120 ms < first(speed * ${Math.sign(setpoint)} < -1 rpm) < 128 ms`,
          'mean(ibus, 102 ms, 106 ms) < 0 A',
          ...HEALTHY,
        ],
      );
    },
  );

  it('measures the speed that the shaft has', () =>
    check('hall-drive', { setpoint: 0 }, { duration: '20 ms', load: { speed: '-1234 rpm' } }, [
      'max(abs(fw.speed + 1234), 10 ms) <= 2',
      'never(ah or al or bh or bl or ch or cl)',
    ]));

  it('stays off after a trip, until the setpoint has been 0', () => {
    const events = [
      { at: '20 ms', set: { 'pin.FAULT1': 1 }, for: '10 us' },
      { at: '40 ms', set: { 'fw.setpoint': 0 }, for: '3 ms' },
    ];
    return check('hall-drive', {}, { duration: '150 ms', events }, [
      'at(fw.fault_code, 39 ms) == 1',
      'never(ah or al or bh or bl or ch or cl, 20.001 ms, 43 ms)',
      'steadyError(speed, 2000 rpm, 140 ms) < 40 rpm',
      'final(fw.trips) == 1',
    ]);
  });
});

describe('the sensorless drive', () => {
  // 330 and 30 degrees lie opposite its two alignment positions.
  it.each([0, 30, 75, 120, 165, 210, 255, 300, 330].flatMap((angle) => [0, 25].map((load) => [angle, load])))(
    'starts from %i degrees against %i mNm',
    (angle, load) => {
      const keys = {
        duration: '330 ms',
        initial: { angle: `${angle} deg` },
        load: { friction: `${load} mN*m` },
      };
      return check('sensorless', {}, keys, [
        'always(fw.state == 4, 300 ms)',
        'final(speed) > 1300 rpm',
        ...HEALTHY,
      ]);
    },
  );

  it("commutates within 8 degrees of the Hall sensors' edges, which it cannot see", () => {
    const board = { extends: 'default', pins: { PTE4: 'none', PTE5: 'none', PTE6: 'none' } };
    return check('sensorless', {}, { duration: '450 ms', board, load: { friction: '20 mN*m' } }, [
      'never(al and (angle < 202 deg or angle > 338 deg), 400 ms)',
      'never(not al and angle > 218 deg and angle < 322 deg, 400 ms)',
    ]);
  });

  it('gives up on a rotor that is locked from the start', () =>
    check('sensorless', {}, { duration: '300 ms', load: { speed: '0 rpm' } }, [
      'final(fw.fault_code) == 3',
      'never(fw.state == 4)',
      ...HEALTHY,
    ]));
});

describe('the pulse start', () => {
  const motor = {
    extends: 'maxon-ec45-flat-30w',
    saturation: { current: '5 A', north: '75 %', south: '100 %' },
  };

  // Steps of 25 degrees fall on a different part of each sector.
  it.each(Array.from({ length: 15 }, (_, n) => [25 * n, n % 2 ? 25 : 0]))(
    'finds a rotor at %i degrees, and starts it forward against %i mNm',
    (angle, load) => {
      const keys = {
        duration: '60 ms',
        motor,
        initial: { angle: `${angle} deg` },
        load: { friction: `${load} mN*m` },
      };
      return check('pulse-start', {}, keys, [
        `cos(final(fw.rotor_angle) * 1 deg - ${angle} deg) > cos(5 deg)`,
        `min(sin(angle - ${angle} deg), 0 s, 16 ms) > -sin(2 deg)`,
        'min(speed, 16 ms) > 0 rpm',
        'final(fw.state) == 4',
        ...HEALTHY,
      ]);
    },
  );

  const WITHOUT_ASYMMETRY = {
    'no saturation': {},
    'saliency alone': { ld: '0.22 mH', lq: '0.34 mH' },
    'a saturation that is the same toward both poles': { saturation: { ...motor.saturation, south: '75 %' } },
  };

  describe.each(Object.entries(WITHOUT_ASYMMETRY))('with %s', (_, iron) => {
    it.each([0, 100, 200])('cannot find north at %i degrees, and does not start', (angle) => {
      const keys = {
        duration: '25 ms',
        motor: { extends: motor.extends, ...iron },
        initial: { angle: `${angle} deg` },
      };
      // Each of four samples is rounded by up to one code.
      return check('pulse-start', {}, keys, [
        'max(fw.contrast) <= 4',
        'final(fw.fault_code) == 5',
        'never(fw.state >= 2)',
      ]);
    });
  });

  it('brakes a coasting rotor first, whose back-EMF would pass for north', () =>
    check('pulse-start', {}, { duration: '150 ms', motor, initial: { speed: '-800 rpm' } }, [
      'abs(at(speed, first(ah or bh or ch))) < 40 rpm',
      'min(speed, first(fw.state == 2) + 2 ms) > 0 rpm',
      'final(fw.state) == 4',
      ...HEALTHY,
    ]));
});

describe('the V/Hz drive', () => {
  const supply = {
    type: 'mains',
    voltage: '230 V',
    resistance: '0.5 ohm',
    inductance: '1 mH',
    prechargeResistance: '22 ohm',
  };
  const drive = {
    motor: 'induction-2200w-230v',
    board: 'mains-drive',
    supply,
    inverter: { type: 'igbt', brakeResistance: '68 ohm' },
    load: { friction: '1 N*m' },
  };

  it.each([
    [195, 50],
    [253, 60],
  ])('closes its relay near the crest of %i V at %i Hz, and leaves the chopper off', (volts, hertz) => {
    const mains = { ...supply, voltage: `${volts} V`, frequency: `${hertz} Hz` };
    return check(
      'vhz-drive',
      { setpoint: 0 },
      { ...drive, duration: '400 ms', supply: mains, initial: { vbus: '0 V' } },
      [`at(vbus, first(relay)) > 0.93 * sqrt(2) * ${volts} V`, 'never(brake or ah or al)'],
    );
  });

  it('runs backward, a little below the synchronous speed', () =>
    check('vhz-drive', { setpoint: -10 }, { ...drive, duration: '600 ms' }, [
      '-300 rpm < mean(speed, 500 ms) < -290 rpm',
      ...HEALTHY,
    ]));

  it('trips in a fast stop if its chopper is not wired', () => {
    const board = { extends: 'mains-drive', pins: { PTC1: 'none' } };
    const events = [{ at: '500 ms', set: { 'fw.setpoint': 0 } }];
    // Of the shaft's 185 J, 31 J take the link to 410 V.
    return check(
      'vhz-drive',
      { setpoint: 50, acceleration: 15 },
      { ...drive, duration: '650 ms', board, events },
      ['first(trip) > 500 ms', 'max(fw.fault_code) == 1'],
    );
  });

  it('opens its relay when the mains fail, charges again when they return, and stays off', () => {
    const events = [{ at: '300 ms', fault: 'supply-loss', for: '300 ms' }];
    return check('vhz-drive', {}, { ...drive, duration: '900 ms', load: { friction: '5 N*m' }, events }, [
      'not at(relay, 599 ms) and final(relay)',
      'peak(isource, 600 ms) < 14.4 A',
      'final(fw.fault_code) == 4',
      'never(ah or al, 600 ms)',
    ]);
  });

  it.each(['FAULT1', 'FAULT3'])('turns no gate on while %s is high from reset', (pin) => {
    const board = { extends: 'mains-drive', pins: { [pin]: { level: 1 } } };
    return check('vhz-drive', {}, { ...drive, duration: '200 ms', board }, [
      'never(ah or al or bh or bl or ch or cl)',
    ]);
  });
});

describe('the sine drive', () => {
  it('reverses while running', () => {
    const events = [{ at: '300 ms', set: { 'fw.setpoint': -1500 } }];
    const keys = { duration: '900 ms', motor: 'anaheim-bly171d', supply: { voltage: '24 V' }, events };
    return check(
      'sine-drive',
      { setpoint: 1500, pole_pairs: 4 },
      { ...keys, load: { friction: '20 mN*m' } },
      [
        'steadyError(speed, 1500 rpm, 280 ms, 300 ms) < 45 rpm',
        'steadyError(speed, -1500 rpm, 850 ms) < 15 rpm',
        ...HEALTHY,
      ],
    );
  });
});

describe('PWM edges', () => {
  // prettier-ignore
  const SET_UP = [
    0x6e, 0x0d, 0x1f, // MOV #$0D,CONFIG   complementary, no COP
    0x6e, 0x03, 0x36, // MOV #3,DEADTM
    0x3f, 0x28,       // CLR PMODH
    0x6e, 0x65, 0x29, // MOV #101,PMODL
    0x6e, 0x25, 0x2b, // MOV #37,PVAL1L
    0x12, 0x20,       // BSET 1,PCTL1      LDOK
    0x10, 0x20,       // BSET 0,PCTL1      PWMEN
  ];

  async function edgesUnder(loop: number[]): Promise<number[]> {
    const scenario = await driveScenario('full-voltage', {}, { duration: '10 ms', load: { speed: '0 rpm' } });
    const segments = [
      { address: 0x8000, bytes: Uint8Array.of(...SET_UP, ...loop, 0x20, -loop.length - 2) },
      { address: 0xfffe, bytes: Uint8Array.of(0x80, 0) },
    ];
    const simulation = await createSimulation({
      ...scenario,
      firmware: { ...scenario.firmware!, segments, functions: [] },
    });
    const gate = simulation.probe('ah');
    const edges: number[] = [];
    const span = (start: number) => void (gate.valueAt(start) !== edges.length % 2 && edges.push(start));
    simulation.observe({ probes: [gate], span }, scenario.duration);
    simulation.runUntil(scenario.duration + 1e-3);
    return edges;
  }

  it('are the same under different main loops', async () => {
    const [branch, ...others] = await Promise.all(
      // Nothing; NOP; DIV, MUL and PSHA with PULA; WAIT.
      [[], [0x9d], [0x52, 0x42, 0x87, 0x86], [0x8f]].map(edgesUnder),
    );
    for (const edges of others) expect(edges).toEqual(branch);
    // At the 1 MHz bus of a reset: on for 2 x 37 - 3 cycles in 202.
    expect(branch.length).toBeGreaterThan(80);
    expect(branch[3] - branch[2]).toBeCloseTo(71e-6, 12);
    expect(branch[4] - branch[2]).toBeCloseTo(202e-6, 12);
  });
});
