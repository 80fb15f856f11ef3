import { describe, expect, it } from 'vitest';
import { placeOf } from './scenario.ts';
import { HEAD, IMAGE, load, meaning, MOTOR, refusal, rpm } from './testing/load.ts';

const FULL = `version: 1
name: Phase short at full speed
duration: 400 ms
firmware:
  file: build/drive.s19
  set: { kp: 40, fw.ki: $10 }
motor: small
supply: { voltage: 12 V, resistance: 50 mohm, capacitance: 1000 uF, absorbs: true }
inverter: { onResistance: 20 mohm, diodeDrop: 0.8 V, diodeResistance: 20 mohm }
board:
  crystal: 4 MHz
  pins:
    PWM1: ah
    PWM2: { gate: al, activeLow: true }
    PTE4: hallA
    ATD1: { sense: vbus, gain: 0.1 V/V, offset: 0 V }
    FAULT2: { compare: ibus, above: 8 A, hysteresis: 0.5 A, filter: 1 us }
    PTA5: { level: 1 }
    ATD0: { voltage: 2.5 V }
load: { torque: 10 mN*m }
initial: { angle: 90 deg, speed: 0 rpm }
events:
  - { at: 20 ms, set: { fw.setpoint: 2000 } }
  - { at: 150 ms, set: { load.torque: 40 mN*m }, ramp: 20 ms }
  - { at: 300 ms, fault: short, between: [a, b], resistance: 0.2 ohm, inductance: 10 uH, for: 5 ms }
  - { when: speed > 3000 rpm, set: { pin.FAULT1: 1 }, for: 100 us }
  - { when: max(ia, 1 ms, 2 ms) > 1 A, send: "go\\r" }
record: { every: 5 us, signals: [ia, ib, ic, speed, fw.setpoint] }
measure:
  ripple: max(speed, 250 ms, 300 ms) - min(speed, 250 ms, 300 ms)
expect:
  - mean(speed, 250 ms, 300 ms) > 1950 rpm
  - max(abs(ia)) < 9 A
`;
const BUILD = { 'build/drive.s19': IMAGE };

describe('a scenario', () => {
  it('is read into SI, with only the pins that its board names', async () => {
    const scenario = await load(FULL, BUILD);
    expect(scenario).toMatchObject({
      name: 'Phase short at full speed',
      duration: 0.4,
      firmware: { set: { kp: 40, ki: '$10' } },
      motor: { resistance: 1.2, inductance: 0.00056, ke: 0.0255, polePairs: 8, inertia: 9.25e-6 },
      supply: { voltage: 12, resistance: 0.05, capacitance: 0.001, absorbs: true },
      inverter: { type: 'mosfet', onResistance: 0.02, diodeDrop: 0.8, diodeResistance: 0.02 },
      load: { torque: 0.01 },
      initial: { angle: Math.PI / 2, speed: 0 },
      record: { every: 5e-6, signals: ['ia', 'ib', 'ic', 'speed', 'fw.setpoint'] },
      expect: ['mean(speed, 250 ms, 300 ms) > 1950 rpm', 'max(abs(ia)) < 9 A'],
      inputs: ['test.yaml', '/lib/motors/small.yaml', 'build/drive.s19'],
      warnings: [],
    });
    expect(scenario.board.pins).toEqual({
      PWM1: { gate: 'ah', activeLow: false },
      PWM2: { gate: 'al', activeLow: true },
      PTE4: { sensor: 'hallA', activeLow: false },
      ATD1: { sense: 'vbus', gain: 0.1, offset: 0, filter: 0, noise: 0 },
      FAULT2: { compare: 'ibus', above: 8, hysteresis: 0.5, filter: 1e-6, activeLow: false },
      PTA5: { level: 1 },
      ATD0: { voltage: 2.5 },
    });
    expect(scenario.events).toEqual([
      { at: 0.02, set: { 'fw.setpoint': 2000 } },
      { at: 0.15, set: { 'load.torque': '40 mN*m' }, ramp: 0.02 },
      { at: 0.3, fault: 'short', between: ['a', 'b'], resistance: 0.2, inductance: 1e-5, for: 0.005 },
      { when: 'speed > 3000 rpm', set: { 'pin.FAULT1': 1 }, for: 1e-4 },
      { when: 'max(ia, 1 ms, 2 ms) > 1 A', send: [0x67, 0x6f, 13] },
    ]);
    expect(placeOf(scenario, 'expect.1')).toEqual({ file: 'test.yaml', line: 33, column: 5 });
  });

  it('gets the default board when it names none', async () => {
    const { board, name } = await load(HEAD);
    expect(name).toBe('test');
    expect(board).toMatchObject({
      mcu: 'mr32',
      crystal: 4e6,
      reference: 5,
      pins: {
        PWM6: { gate: 'cl' },
        PTE6: { sensor: 'hallC' },
        FAULT1: { compare: 'vbus', above: 32, filter: 0 },
        FAULT2: { compare: 'ibus', above: 8, filter: 0 },
        IS3: { sign: 'ic' },
        ATD9: { sense: 'vc' },
      },
    });
  });

  it('may be JSON, and may leave a section empty', async () => {
    const json = { $schema: 'x', version: 1, duration: '10 ms', firmware: 'idle.s19', motor: 'small' };
    expect(await meaning(JSON.stringify(json, undefined, '\t'))).toEqual(await meaning(HEAD));
    expect(await meaning(`${HEAD}events:\n  # - none yet\nboard:\nload:\n`)).toEqual(await meaning(HEAD));
  });

  it('gives sense gains and comparator levels the unit of their signal', async () => {
    const { board } = await load(`${HEAD}board:
  pins:
    ATD0: { sense: speed, gain: 1 mV/rpm }
    ATD1: { sense: temperature, gain: 10 mV/K }
    ATD2: { sense: shuntA, gain: 412 mV/A }
    PTA0: { compare: temperature, above: 120 degC, hysteresis: 5 K }
    PTA1: { compare: speed, below: 100 rpm }`);
    expect(board.pins).toMatchObject({
      ATD0: { gain: expect.closeTo(0.001 / rpm(1), 12) },
      ATD1: { gain: 0.01 },
      ATD2: { gain: 0.412 },
      PTA0: { above: 120, hysteresis: expect.closeTo(5, 9) },
      PTA1: { below: expect.closeTo(rpm(100), 9) },
    });
  });

  it('warns of an event after the end, and of an implausible motor', async () => {
    const { warnings } = await load(
      `${HEAD}events:\n  - { at: 20 s, fault: supply-loss }`,
      {},
      { set: { 'motor.inductance': '0.56 H' } },
    );
    expect(warnings).toEqual([
      expect.stringMatching(/^test.yaml:4:\d+: motor: .*inductance/),
      expect.stringMatching(/^test.yaml:6:\d+: events.0.at: The run ends before/),
    ]);
  });

  it('lets an event name a knob, a switch or a variable by its path in the file', async () => {
    const set = '{ board.pins.ATD0.voltage: 500 mV, board.pins.PTA5.level: 0, firmware.set.kp: 3 }';
    const { events } = await load(`${HEAD}events:\n  - { at: 1 ms, set: ${set} }`);
    expect(events).toEqual([{ at: 0.001, set: { 'pin.ATD0': '0.5 V', 'pin.PTA5': 0, 'fw.kp': 3 } }]);
  });

  it('needs no firmware when the caller brings a controller', async () => {
    const scenario = await load('version: 1\nduration: 1 s\nmotor: small', {}, { controlled: true });
    expect([scenario.firmware, scenario.gates]).toEqual([undefined, undefined]);
  });
});

describe('the motor constant', () => {
  const ke = async (keys: string) =>
    (await load(HEAD.replace('small', `{ extends: small, ${keys} }`))).motor.ke;

  it.each([
    ['ke: 4.2 V/krpm', 4.2 / rpm(1000)],
    ['kv: 374 rpm/V', 1 / rpm(374)],
    ['kt: 4.81 oz-in/A', 4.81 * 0.00706155],
    ['shape: sine', (0.0255 * Math.PI) / 3],
    ['shape: sine, kv: 374 rpm/V', Math.PI / 3 / rpm(374)],
    ['shape: sine, ke: 0.04 V*s/rad', 0.04],
    ['kt: 25.5 mNm/A, kv: 374 rpm/V', 0.0255],
    ['shape: table, table: [0, 1, 1, 1, 1, 1, 0, -1, -1, -1, -1, -1]', 0.0255],
  ])('follows from %s', async (keys, expected) => {
    expect(await ke(keys)).toBeCloseTo(expected, 3);
    expect((await ke(keys)) / expected).toBeCloseTo(1, keys.includes('table') ? 1 : 5);
  });

  it('becomes ke in an event too', async () => {
    const { events } = await load(`${HEAD}events:\n  - { at: 1 ms, set: { motor.kt: 20 mNm/A } }`);
    expect(events).toEqual([{ at: 0.001, set: { 'motor.ke': '0.02 V*s/rad' } }]);
  });
});

describe('extends', () => {
  const files = {
    'parts/hot.yaml': 'extends: ../base/motor.YML\nresistance: 2 ohm\nhalls: { placement: 60 deg }',
    'base/motor.YML': `${MOTOR}halls: { offsets: [1 rad, 0, 0] }`,
  };

  it('follows files from the folder of each, and merges key by key', async () => {
    const { motor, inputs } = await load(
      HEAD.replace('small', '{ extends: parts\\hot.yaml, polePairs: 4 }'),
      files,
    );
    expect(motor).toMatchObject({
      resistance: 2,
      inductance: 0.00056,
      polePairs: 4,
      halls: { placement: Math.PI / 3, offsets: [1, 0, 0] },
    });
    expect(inputs).toEqual(expect.arrayContaining(Object.keys(files)));
  });

  it('amends a wire, replaces one that names its kind, and removes one', async () => {
    const { pins } = (
      await load(`${HEAD}board:
  extends: default
  pins: { PWM1: { activeLow: true }, ATD2: { sense: ia, gain: 1 V/A }, FAULT1: { below: 9 V }, IS1: none }`)
    ).board;
    expect(pins.PWM1).toEqual({ gate: 'ah', activeLow: true });
    expect(pins.ATD2).toMatchObject({ sense: 'ia', gain: 1, offset: 0 });
    expect(pins.FAULT1).toEqual({ compare: 'vbus', below: 9, hysteresis: 0, filter: 0, activeLow: false });
    expect(pins).not.toHaveProperty('IS1');
    expect(pins).toHaveProperty('IS2');
  });

  it('blames the file that holds the mistake', async () => {
    const bad = { 'm.yaml': MOTOR.replace('0.56 mH', '0.56 mF') };
    expect(await refusal(HEAD.replace('small', 'm.yaml'), bad)).toMatch(
      /^m.yaml:2:13: motor.inductance: .*not an inductance/,
    );
  });

  it('refuses a circle', async () => {
    const circle = { 'a.yaml': 'extends: b.yaml', 'b.yaml': 'extends: ./a.yaml' };
    expect(await refusal(HEAD.replace('small', 'a.yaml'), circle)).toMatch(
      /^b.yaml:1:10: This goes in a circle/,
    );
  });
});

describe('firmware', () => {
  it('joins several images, and declares variables', async () => {
    const [code, vector] = IMAGE.split('\n');
    const text = HEAD.replace(
      'idle.s19',
      '\n  file: [boot.s19, app.s19]\n  variables:\n    amps: { address: $0080, type: int16, scale: 0.01, unit: A }',
    );
    const { firmware } = await load(text, {
      'boot.s19': `${vector}\nS9030000FC`,
      'app.s19': `${code}\nS9030000FC`,
    });
    expect(firmware?.segments.map(({ address }) => address)).toEqual([0x8000, 0xfffe]);
    expect(firmware?.variables).toMatchObject([
      { name: 'amps', address: 0x80, type: { encoding: 'signed', size: 2 }, scale: 0.01, unit: 'A' },
    ]);
  });

  it('takes the symbols beside a replaced image, and warns when there are none', async () => {
    const cdb = (address: string) => `M:main\nS:G$kp$0_0$0({1}SC:U),E,0,0\nL:G$kp$0_0$0:${address}\n`;
    const text = HEAD.replace('idle.s19', '{ file: idle.s19, symbols: idle.cdb }');
    const files = { 'idle.cdb': cdb('80'), 'new/a.s19': IMAGE, 'new/a.cdb': cdb('90'), 'new/b.s19': IMAGE };
    const withOwn = await load(text, files, { firmware: 'new/a.s19' });
    expect(withOwn).toMatchObject({ firmware: { variables: [{ name: 'kp', address: 0x90 }] }, warnings: [] });
    const without = await load(text, files, { firmware: 'new/b.s19' });
    expect(without.warnings).toEqual([expect.stringContaining('There is no new/b.cdb')]);
  });
});

describe('a file as people save it', () => {
  const text = FULL.replace('name: Phase', 'name: Moteur à 20 °C, phase').replace('1000 uF', '1000 µF');
  const utf16 = Buffer.from(text, 'utf16le');

  it.each<[string, string | Uint8Array]>([
    ['a byte-order mark', `\uFEFF${text}`],
    ['UTF-16', Buffer.concat([Buffer.from([0xff, 0xfe]), utf16])],
    ['UTF-16, big-endian and unmarked', Buffer.from(utf16).swap16()],
    ['Windows-1252', Buffer.from(text, 'latin1')],
    ['CRLF and trailing spaces', text.replaceAll('\n', '  \r\n')],
    ['CR alone', text.replaceAll('\n', '\r')],
    ['a DOS end-of-file byte', `${text}\x1a`],
    ['backslashes', text.replace('build/', '.\\build\\')],
    ['non-breaking spaces', text.replaceAll(/(?<=\d) (?=[mV])|^ /gm, '\u00a0')],
    ['decimal commas', text.replace('0.8 V', '0,8 V').replace('0.2 ohm', '0,2 Ω')],
    [
      'capitals',
      text.replace('[a, b]', '[A, B]').replace('PWM1: ah', 'PWM1: AH').replace('0 rpm }', '0 RPM }'),
    ],
  ])('reads the same with %s', async (_, saved) => {
    expect(await meaning(saved, BUILD)).toEqual(await meaning(text, BUILD));
  });
});
