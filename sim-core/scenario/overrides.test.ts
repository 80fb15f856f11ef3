import { describe, expect, it } from 'vitest';
import { withEvents, withValues } from './edit.ts';
import type { RawValue } from '../base/units/unit.ts';
import { HEAD, load, meaning, MOTOR, refusal } from './testing/load.ts';

const FLOW = `# A comment at the top
${HEAD}supply: { voltage: 12 V, resistance: 0,05 ohm } # the bench supply
events:
  - { at: 1 ms, fault: short, between: [a, b], resistance: 1 ohm } # the first
  - { at: 2 ms, set: { fw.gains.kp: 1 } }
expect: ['max(ia, 1 ms, 2 ms) < 9 A']
`;
const BLOCK = `# A comment at the top
version: 1
duration: 10 ms
firmware:
  file: idle.s19
motor:
${MOTOR.replace(/^(?=.)/gm, '  ')}supply:
  voltage: 12 V # the bench supply
events:
  - at: 1 ms # the first
    fault: short
    between: [a, b]
    resistance: 1 ohm
  - at: 2 ms
    set:
      fw.gains.kp: 1
expect:
  - max(ia, 1 ms, 2 ms) < 9 A`;
const FILES = { 'other.yaml': MOTOR.replace('1.2 ohm', '3 ohm') };

const CASES: [Record<string, RawValue>, object][] = [
  [
    { duration: '5ms', name: 'a: b #c' },
    { duration: 0.005, name: 'a: b #c' },
  ],
  [
    { 'supply.voltage': '24 V', 'supply.absorbs': 'false' },
    { supply: { voltage: 24, resistance: 0.05, absorbs: false } },
  ],
  [{ 'motor.kv': '100 rad/s/V' }, { motor: { ke: 0.01, resistance: 1.2 } }],
  [{ 'motor.polePairs': '4', motor: 'other.yaml' }, { motor: { resistance: 3, polePairs: 4 } }],
  [{ 'motor.halls.placement': '60 deg' }, { motor: { halls: { placement: Math.PI / 3 } } }],
  [{ 'fw.kp': 40, 'fw.table[2].x': '$1F' }, { firmware: { set: { kp: 40, 'table[2].x': '$1F' } } }],
  [
    { 'board.pins.FAULT2.above': '5 A' },
    { board: { pins: { FAULT2: { compare: 'ibus', above: 5 }, PWM1: { gate: 'ah' } } } },
  ],
  [{ 'board.pins.PWM1.activeLow': true }, { board: { pins: { PWM1: { gate: 'ah', activeLow: true } } } }],
  [{ 'board.pins.FAULT2.level': 0 }, { board: { pins: { FAULT2: { level: 0 } } } }],
  [{ 'events.0.at': '3 ms', 'events[1].for': '1 ms' }, { events: [{ at: 0.003 }, { for: 0.001 }] }],
  [{ 'events.0.when': 'max(ia, 1 ms) > 1 A' }, { events: [{ when: 'max(ia, 1 ms) > 1 A' }, {}] }],
  [{ 'events.0.between': '[c, ground]' }, { events: [{ between: ['c', 'ground'] }, {}] }],
  [{ 'events.0.between.1': 'bus' }, { events: [{ between: ['a', 'bus'] }, {}] }],
  [
    { 'events.0.fault': 'switch-open', 'events.0.switch': 'bl' },
    { events: [{ fault: 'switch-open', switch: 'bl' }, {}] },
  ],
  [
    { 'events.0': '{ at: 4 ms, fault: locked-rotor }' },
    { events: [{ at: 0.004, fault: 'locked-rotor' }, {}] },
  ],
  [{ 'events.1.set.fw.gains.kp': 7 }, { events: [{}, { set: { 'fw.gains.kp': 7 } }] }],
  [{ 'pin.ATD0': '1 V' }, { events: [{}, {}, { at: 0, set: { 'pin.ATD0': '1 V' } }] }],
  [
    { 'record.signals': '[ia, fw.x]', 'expect.1': 'count(trip) == 0' },
    { record: { signals: ['ia', 'fw.x'] }, expect: { length: 2 } },
  ],
];

describe.each([
  ['short forms', FLOW],
  ['long forms', BLOCK],
])('a dotted path, in a file of %s', (_, text) => {
  it.each(CASES)('sets %j, and can be written into the text', async (set, expected) => {
    const overridden = await meaning(text, FILES, { set });
    expect(overridden).toMatchObject(expected);
    const edited = withValues(text, set);
    expect(await meaning(edited, FILES)).toEqual(overridden);
    expect(edited).toMatch(/^# A comment at the top\n[^]*# the bench supply/);
  });
});

describe('an override', () => {
  it.each<[string, RawValue, string]>([
    ['motor.resistence', '1 ohm', 'Did you mean "resistance"?'],
    ['suply.voltage', '1 V', 'Did you mean "supply"?'],
    ['supply.voltage', 24, 'ambiguous without a unit'],
    ['events.5.at', '1 ms', 'has the entries 0 to 1'],
    ['duration.x', 1, 'duration is a single value'],
    ['motor..ke', 1, 'not a dotted path'],
    ['__proto__.x', 1, 'not a dotted path'],
    ['board.pins.PTD1', 'none', 'No pin is wired under the name PTD1'],
  ])('of %s is blamed for its own mistake', async (path, value, cause) => {
    const message = await refusal(FLOW, {}, { set: { [path]: value } });
    expect(message.startsWith(`--set ${path}: `), message).toBe(true);
    expect(message).toContain(cause);
  });

  it('reaches one entry of a list that the file leaves to its default', async () => {
    const { motor } = await load(HEAD, {}, { set: { 'motor.halls.offsets.1': '0.1 rad' } });
    expect(motor.halls.offsets).toEqual([0, 0.1, 0]);
  });

  it('leaves the next load of the same bytes alone', async () => {
    const bytes = new TextEncoder().encode(FLOW);
    await load(bytes, {}, { set: { 'events.0.at': '9 ms' } });
    expect((await load(bytes)).events[0].at).toBe(0.001);
  });
});

describe('an edit', () => {
  it('changes only the line concerned, and keeps CRLF', () => {
    const text = BLOCK.replaceAll('\n', '\r\n');
    expect(withValues(text, { 'supply.voltage': '24 V' })).toBe(text.replace('12 V', '24 V'));
  });

  it('does not reach through an alias', async () => {
    const text = `${HEAD}events:\n  - &e\n    at: 1 ms\n    fault: supply-loss\n  - *e\n`;
    const { events } = await load(withValues(text, { 'events.0.at': '2 ms' }));
    expect(events.map(({ at }) => at)).toEqual([0.002, 0.001]);
  });

  it('keeps JSON as JSON', () => {
    expect(JSON.parse(withValues('{"version": 1, "firmware": "a.elf"}', { 'fw.kp': 3 }))).toEqual({
      version: 1,
      firmware: { file: 'a.elf', set: { kp: 3 } },
    });
  });

  it.each([HEAD, `${HEAD}events: # none yet\nseed: 2`, `${HEAD}events: []`, FLOW, BLOCK])(
    'adds events to %j',
    async (text) => {
      const added = [
        { at: '1.234567 ms', fault: 'short', between: ['a', 'c'], for: undefined },
        { at: '5 ms', send: 'a\r\n"b"' },
      ];
      const edited = withEvents(`# kept\n${text}`, added);
      expect(edited).toMatch(/^# kept\n/);
      expect((await load(edited)).events).toEqual([
        ...(await load(text)).events,
        { at: 0.001234567, fault: 'short', between: ['a', 'c'], resistance: 0.01, inductance: 0 },
        { at: 0.005, send: [97, 13, 10, 34, 98, 34] },
      ]);
    },
  );
});
