import { describe, expect, it } from 'vitest';
import type { SynchronousMotor } from '../../plant-models/parameters.ts';
import { expectNear } from '../../plant-models/testing/expectations.ts';
import { whyNotSettable } from './settings.ts';
import { load, refusal, rpm, type Files } from './testing/load.ts';

const scenario = (motor: string, rest = '') =>
  `version: 1\nduration: 10 ms\nfirmware: idle.s19\nmotor: { ${motor} }\n${rest}`;
const motorOf = async (motor: string, files: Files = {}, set = {}) =>
  (await load(scenario(motor), files, { set })).motor as SynchronousMotor;

const BODY = 'resistance: 6.4 ohm, inertia: 6 kg*cm^2, polePairs: 3';
const WOUND = `${BODY}, inductance: 56 mH`;
const CAGE =
  'type: induction, statorResistance: 6 ohm, rotorResistance: 5 ohm, statorLeakage: 21 mH, rotorLeakage: 0 mH, ' +
  'magnetizingInductance: 310 mH, poles: 4, inertia: 9 kg*cm^2';

describe("a data sheet's figures", () => {
  // A sine motor with 45 V RMS between terminals at 1000 rpm. Its power is √3·V·I, with both RMS.
  const KE = (45 * Math.SQRT2) / rpm(1000);
  const PER_RMS = (Math.sqrt(3) * 45) / rpm(1000);

  it.each([
    'ke: 45 Vrms/krpm',
    'ke: 45 V(rms)/1000 rpm',
    'ke: 45 mV_RMS/rpm',
    'ke: 45 V/krpm rms',
    'ke: 63.64 Vpk/krpm, shape: sine',
    `kt: ${PER_RMS} Nm/Arms`,
    `kt: ${PER_RMS / Math.SQRT2} N·m/Apeak`,
    `kv: ${1000 / 45} rpm/Vrms`,
    `fluxLinkage: ${(1000 * KE) / Math.sqrt(3) / 3} mWb`,
    'ke: 45 Vrms/krpm, kt: 0.74 Nm/Arms',
  ])('%s gives one sine motor', async (constant) => {
    const motor = await motorOf(`${WOUND}, ${constant}`);
    expectNear(motor.ke, KE);
    expect(motor.shape).toBe('sine');
  });

  it("take an RMS value of a trapezoid by that shape's own, and likewise of its table", async () => {
    // Between terminals it is flat for a third of the time, and a straight line for the rest.
    const rms = Math.sqrt(1 / 3 + 2 / 9);
    for (const shape of ['trapezoid', 'table, table: [0, 1, 1, 1, 1, 1, 0, -1, -1, -1, -1, -1]']) {
      expectNear((await motorOf(`${WOUND}, ke: 1 Vrms*s/rad, shape: ${shape}`)).ke, 1 / rms);
      expectNear((await motorOf(`${WOUND}, fluxLinkage: 1 Wb, shape: ${shape}`)).ke, (3 * Math.PI ** 2) / 6);
    }
  });

  it('may be per winding, by poles, and by the no-load current', async () => {
    const sheet =
      'phaseResistance: 3 ohm, phaseInductance: 6 mH, kt: 0.5 Nm/A, poles: 8, inertia: 1 kg*cm^2, noLoadCurrent: 200 mA';
    expect(await motorOf(sheet)).toMatchObject({
      resistance: 6,
      inductance: 0.012,
      polePairs: 4,
      friction: 0.1,
    });
    expect(await motorOf(`${sheet}, connection: delta`)).toMatchObject({ resistance: 2, inductance: 0.004 });
  });

  it('replace what an inherited motor says in another way, and keep the shape that it implied', async () => {
    const motor = await motorOf(
      'extends: small, ld: 1 mH, lq: 2 mH, poles: 4, phaseResistance: 1 ohm, fluxLinkage: 5 mWb',
      {},
      { 'motor.ke': '1 V*s/rad' },
    );
    expect(motor).toMatchObject({ ld: 1e-3, lq: 2e-3, polePairs: 2, resistance: 2, ke: 1, shape: 'sine' });
  });

  it('are converted in events too', async () => {
    const { events } = await load(
      scenario(`${WOUND}, ke: 1 Vrms/krpm`, 'events: [{ at: 1 ms, set: { motor.ke: 45 Vrms/krpm } }]'),
    );
    expectNear(parseFloat((events[0] as { set: Record<string, string> }).set['motor.ke']), KE);
  });

  it('hold at the ambient temperature of the file that gives the resistance', async () => {
    const thermal = 'thermal: { resistance: 1 K/W, timeConstant: 1 s, ambient: 120 degC }';
    const inherited = await load(scenario(`extends: small, ${thermal}`));
    expect([inherited.motor.referenceTemperature, inherited.warnings]).toEqual([25, []]);
    // An edit means what --set does.
    const edited = await load(scenario(`extends: small, resistance: 2 ohm, ${thermal}`));
    expect(edited.motor).toEqual(
      await motorOf(`extends: small, ${thermal}`, {}, { 'motor.resistance': '2 ohm' }),
    );
    expect(edited.warnings).toEqual([expect.stringContaining('counts as given at 25 degC')]);
    const own = await load(scenario(`${WOUND}, kt: 0.1 Nm/A, ${thermal}`));
    expect(own.warnings).toContainEqual(expect.stringContaining('counts as given at 120 degC'));
    const stated = await load(scenario(`extends: small, referenceTemperature: 20 degC, ${thermal}`));
    expect([stated.motor.referenceTemperature, stated.warnings]).toEqual([20, []]);
  });
});

it.each([
  [
    `${WOUND}, ke: 45 Vrms/krpm, kt: 0.74 Nm/A`,
    '',
    /motor.kt: This means ke = 81.\d+ V\/krpm, but "ke" means 63.64/,
  ],
  [`${WOUND}, kt: 1 Nm/Apk, shape: trapezoid`, '', 'ambiguous unless the shape is a sine'],
  [`${WOUND}, kt: 1 Nm/A, ld: 1 mH, lq: 1 mH`, '', 'motor.inductance: "ld" already says this'],
  [`${BODY}, kt: 1 Nm/A, ld: 1 mH`, '', '"lq" is missing'],
  [`${WOUND}, kt: 1 Nm/A, poles: 8`, '', 'means 4 pole pairs, but "polePairs" is 3'],
  [`${WOUND}, kt: 1 Nm/A, poles: 7`, '', 'must be even'],
  [`${WOUND}, kt: 1 Nm/A, phaseResistance: 6.4 ohm`, '', 'This means resistance = 12.8 ohm'],
  [`${WOUND}, kt: 1 Nm/A, friction: 1 mNm, noLoadCurrent: 1 A`, '', '"noLoadCurrent" already says this'],
  [`${WOUND}, fluxLinkage: 1 V`, '', 'is a voltage, not a flux linkage'],
  [`${BODY}, fluxMap: m.csv, shape: sine`, '', 'motor.shape: "fluxMap" already says this'],
  [`${WOUND}, kt: 1 Nm/A, rotorResistance: 1 ohm`, '', 'Add "type: induction"'],
  [
    `${WOUND}, kt: 1 Nm/A, saturation: { current: 9 A, north: 90 %, south: 80 % }`,
    '',
    'cannot be less than "north"',
  ],
  [`${WOUND}, kt: 1 Nm/A, saturation: { current: 9 A, north: 90 %, south: 120 % }`, '', 'more than 111.6 %'],
  [`${CAGE}, ke: 1 V/krpm`, '', 'motor.ke: This is for motors with magnets'],
  [`${CAGE}, connection: delta`, '', 'Divide those of a delta winding by 3'],
  [CAGE.replace('21 mH', '0 mH'), '', 'cannot both be zero'],
  [CAGE, 'supply: { voltage: 230 VAC }', 'This is an alternating voltage. Add "type: mains"'],
  [CAGE, 'supply: { frequency: 50 Hz }', 'supply.frequency: This is for the mains'],
  [CAGE, 'supply: { type: mains }', 'The mains need "voltage"'],
  [CAGE, 'supply: { type: mains, voltage: 230 V, absorbs: true }', 'lets no current flow back'],
  [CAGE, 'supply: { type: mains, voltage: 230 V, currentLimit: 1 A }', 'no current limit'],
  [CAGE, 'board: { pins: { PTC0: relay } }', 'The relay needs supply.prechargeResistance'],
  [CAGE, 'inverter: { diodeDrop: 1 Vrms }', 'Elsewhere, write V or A'],
])('refuses { %s } %s', async (motor, rest, cause) => {
  expect(await refusal(scenario(motor, rest))).toMatch(cause);
});

it.each([
  [`${CAGE}, rating: { voltage: 230 V, frequency: 50 Hz }`, '', 'rated for 230 V, and the link has 12 V'],
  [
    `${BODY}, kt: 0.1 Nm/A, ld: 1 mH, lq: 2 mH, connection: delta`,
    '',
    'ld count per phase of the equivalent star',
  ],
  [
    CAGE,
    'supply: { type: mains, voltage: 230 V, prechargeResistance: 9 ohm }\nevents: [{ at: 0 s, fault: supply-sag, voltage: 9 Vrms }]',
    'No pin drives the relay',
  ],
])('doubts { %s } %s', async (motor, rest, doubt) => {
  expect((await load(scenario(motor, rest))).warnings).toContainEqual(expect.stringContaining(doubt));
});

it('says which values a drive has none of to set', async () => {
  const cage = await load(scenario(CAGE, 'supply: { type: mains, voltage: 230 Vrms }'));
  const salient = await load(scenario(`${BODY}, kt: 1 Nm/A, ld: 1 mH, lq: 2 mH`));
  const settable = (drive: typeof cage, paths: string) =>
    paths.split(' ').filter((path) => !whyNotSettable(drive, path));
  const paths =
    'motor.resistance motor.rotorResistance motor.inductance motor.ld motor.ke supply.absorbs supply.diodeDrop supply.frequency';
  expect(settable(cage, paths)).toEqual(['motor.rotorResistance', 'supply.diodeDrop']);
  expect(settable(salient, paths)).toEqual(['motor.resistance', 'motor.ld', 'motor.ke', 'supply.absorbs']);
});

describe('a flux map', () => {
  const HEADER = 'id [A],iq [A],psid [mWb],psiq [mWb]';
  const linear = (id: number, iq: number) => [100 + 2 * id, 5 * iq];
  const rows = (flux = linear, ids = [-10, 0, 10], iqs = ids) =>
    ids.flatMap((id) => iqs.map((iq) => [id, iq, ...flux(id, iq)].join()));
  const withMap = (lines: string[], header = HEADER) =>
    [scenario(`${BODY}, fluxMap: m.csv`), { 'm.csv': [header, ...lines].join('\n') }] as const;

  it.each([
    [
      'with remarks beside it, and in capitals',
      withMap(
        rows().map((row) => `${row},ok`),
        `${HEADER},note`.toUpperCase(),
      ),
    ],
    ['in any order', withMap(rows().reverse())],
    ['for one sign of iq', withMap(rows(linear, undefined, [0, 10]))],
    [
      'with other names and units',
      withMap(
        rows().map((row) => row.replaceAll(',', ';')),
        'I_d (A);I_q (A);Psi_d (mVs);ψq (mVs)',
      ),
    ],
    ["with a program's rounding", withMap(rows().map((row, i) => row.replace(/^10,/, `${10 + i * 1e-14},`)))],
  ])('is read %s', async (_name, file) => {
    const motor = (await load(...file)).motor as SynchronousMotor;
    expect(motor.fluxMap).toMatchObject({ id: [-10, 0, 10], iq: [-10, 0, 10] });
    expectNear(motor.ke, Math.sqrt(3) * 3 * 0.1);
    expectNear(motor.inductance, 0.007);
  });

  it('gets a warning where its grid is too coarse for a knee', async () => {
    const knee = (id: number, iq: number) => [
      100 + 2 * id,
      Math.sign(iq) * Math.min(5 * Math.abs(iq), 40 + Math.abs(iq)),
    ];
    const { warnings } = await load(...withMap(rows(knee, [-10, 10], [0, 10, 20])));
    expect(warnings).toContainEqual(expect.stringMatching(/m.csv: At id = -10 A, iq = -10 A.*5 times/));
  });

  it.each([
    [withMap(rows().with(0, '-10,-10,NaN,NaN')), /m.csv:2.*NaN/],
    [withMap(rows().toSpliced(5, 1)), 'm.csv: The grid is ragged: it has no row for id = 0 A, iq = 10 A'],
    [withMap([...rows(), '0,0,100,0']), /m.csv:11.*is on line 6 too/],
    [withMap(rows().with(7, '10,0,99,0')), /m.csv:9.*psid must rise with id/],
    [withMap(rows((id, iq) => [100 + id, -iq])), 'psiq must rise with iq'],
    [withMap(rows((id, iq) => [100 + id + 0.3 * iq ** 2, iq * (1 + 0.05 * id)])), 'not monotonic near id = '],
    [withMap(rows((id, iq) => [5 * id, 2 * iq - 100])), 'If the magnet lies along -q'],
    [withMap(rows((id, iq) => [2 * id - 100, 5 * iq])), 'Negate all four columns'],
    [withMap(rows(linear, [-20, -10], [-10, 10])), 'does not reach id = 0'],
    [withMap(rows(linear, [0], [-10, 10])), '2 to 500 values of id, and this has 1'],
    [withMap(rows(), 'id [A],iq [A],Ld [mH],Lq [mH]'), 'No column is named "psid"'],
    [withMap(rows(), 'id [Arms],iq [Arms],psid [Wb],psiq [Wb]'), '"Arms" is not a unit'],
  ])('is refused (%#)', async (file, cause) => {
    expect(await refusal(...file)).toMatch(cause);
  });
});
