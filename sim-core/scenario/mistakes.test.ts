import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../base/input-error.ts';
import { parseEvent } from './events.ts';
import { FAULT_KINDS } from './fault-kinds.ts';
import { parseSetting, SETTABLE } from './settings.ts';
import { HEAD, load, refusal, rpm } from './testing/load.ts';

const event = (text: string) => `events:\n  - { at: 1 ms, fault: supply-loss }\n  - ${text}`;
const pin = (text: string) => `board:\n  pins:\n    PTA0: ${text}`;

describe('a mistake names its line and its cause', () => {
  it.each<[string, number, string | RegExp]>([
    ['suply: { voltage: 12 V }', 5, 'Unknown key "suply". Did you mean "supply"?'],
    [
      'supply:\n  voltage: 12 V\n  resistence: 1 ohm',
      7,
      'supply: Unknown key "resistence". Did you mean "resistance"?',
    ],
    ['supply: { zzz: 1 }', 5, 'The keys here are voltage, resistance'],
    ['supply: { voltage:12V }', 5, 'Write "voltage: 12V"'],
    ['supply: { voltage: 12 }', 5, /supply.voltage: "12" is ambiguous without a unit.*"12 V"/],
    ['supply: { voltage: 12 A }', 5, 'is a current, not a voltage'],
    ['supply: { voltage: -12 V }', 5, 'cannot be negative'],
    ['supply: { voltage: .nan }', 5, 'not a finite number'],
    ['supply:\n  voltage:', 6, 'The value is left out'],
    ['supply: { absorbs: maybe }', 5, 'true or false'],
    ['supply: 12 V', 5, 'This should be a mapping, with keys such as voltage'],
    ['load: { speed: 1,200 rpm }', 5, /ambiguous.*1200 or 1.2/],
    ['load: { friction: 2 mN*m, breakaway: 1 mN*m }', 5, 'less than load.friction'],
    ['load:\n  torqueProfile: absent.csv', 6, 'absent.csv: There is no such file'],
    ['duration: 1 s', 5, '"duration" is given twice: first on line 2'],
    ['gates: gates.csv', 5, 'not both'],
    ['record:\n\tevery: 1 us', 6, 'indented with a tab'],
    ['record: { every: 0 s }', 5, 'below the least allowed, 1 ns'],
    ['record: { signals: [ia, ib, ia] }', 5, '"ia" is listed twice'],
    ['record: { signals: ia }', 5, 'This should be a list'],
    ['expect:\n  - a: b', 6, 'needs quotes'],
    ['name: !!js/function x', 5, 'not valid YAML'],
    ['---\nname: second', 5, 'A second document'],
    ['// a note\nseed: 2', 5, 'A comment begins with #'],
    ['record: { signals: [ia, ib }\n\nseed: 1', 5, 'This [ has no ] to close it'],
    ['supply: { voltage: 1 V\n\nseed: 1', 5, 'This { has no } to close it'],
    ['name: "a\n\nseed: 1\n', 5, 'This " has no " to close it'],
    ['constructor: 1', 5, 'Unknown key "constructor"'],
    ['measure: { __proto__: x }', 5, 'cannot be a key'],
    ['board: defualt', 5, 'Did you mean "default"?'],
    ['board: { extends: default, pins: { PTD1: none } }', 5, 'No pin is wired under the name PTD1'],
    [pin('halA'), 7, 'Did you mean "hallA"?'],
    [pin('1'), 7, 'Write { level: 1 }'],
    [pin('{ compre: ibus, above: 1 A }'), 7, 'Did you mean "compare"?'],
    [pin('{ compare: ibus }'), 7, '"above" or "below"'],
    [pin('{ compare: ibus, above: 8 V }'), 7, 'PTA0.above: "8 V" is a voltage, not a current'],
    [pin('{ sense: ia, gain: 0.1 V/V }'), 7, 'PTA0.gain'],
    [pin('{ sense: ia }'), 7, '"gain" is missing'],
    [pin('{ gate: ah, level: 1 }'), 7, 'cannot stand together'],
    [pin('{ zeroCross: [a, b, c], select: [PTF1] }'), 7, 'needs 2 select pins'],
    [pin('brake'), 7, 'inverter.brakeResistance'],
    [pin('encoderA'), 7, 'no encoder'],
    [event('{ fault: supply-loss }'), 7, 'needs "at" or "when"'],
    [event('{ at: 1 ms, when: ia > 1 A, fault: supply-loss }'), 7, 'not both'],
    [event('{ at: 1 ms }'), 7, 'one of the keys set, fault, clear, send'],
    [event('{ at: -1 ms, fault: supply-loss }'), 7, 'cannot be negative'],
    [event('{ at: 1 ms, fault: shrot }'), 7, 'Did you mean "short"?'],
    [event('{ at: 1 ms, fault: short }'), 7, 'events.1: "between" is missing'],
    [event('{ at: 1 ms, fault: short, between: [a, a] }'), 7, 'two different'],
    [event('{ at: 1 ms, fault: short, between: [a] }'), 7, 'needs 2 entries'],
    [event('{ at: 1 ms, fault: short, between: [a, d] }'), 7, 'Choose from a, b, c, ground, bus'],
    [
      event('at: 1 ms\n    fault: short\n    between: [a, b]\n    resistence: 1 ohm'),
      10,
      'Did you mean "resistance"?',
    ],
    [
      event('{ at: 1 ms, fault: hall-glitch, sensor: a, width: 2 ms, every: 1 ms }'),
      7,
      'longer than "width"',
    ],
    [event('{ at: 1 ms, set: { load.torqe: 1 Nm } }'), 7, 'Did you mean "load.torque"?'],
    [event('{ at: 1 ms, set: { setpoint: 1 } }'), 7, 'written fw.setpoint'],
    [event('{ at: 1 ms, set: { motor.polePairs: 1 } }'), 7, 'cannot be set during a run'],
    [event('at: 1 ms\n    set:\n      load.torque: 1 V'), 9, 'not a torque'],
    [event('{ at: 1 ms, clear: suply-loss }'), 7, 'Did you mean "supply-loss"?'],
    [event('{ at: 1 ms, send: [256] }'), 7, 'limit of 255'],
    [event('{ at: 1 ms, send: Ω }'), 7, 'does not fit in a byte'],
  ])('%s', async (added, line, cause) => {
    const message = await refusal(HEAD + added);
    expect(message).toMatch(new RegExp(`^test.yaml:${line}:\\d+: `));
    expect(message).toMatch(cause);
  });

  it.each<[string, string, string | RegExp]>([
    ['version: 1', 'version: 2\nlater: key', /:1:10: version: .*version 1/],
    ['version: 1\n', '', '"version" is missing'],
    ['duration: 10 ms\n', '', '"duration" is missing'],
    ['duration:', 'durration:', /:2:1: .*Did you mean "duration"/],
    ['10 ms', '1e9 s', 'above the limit of 86400 s'],
    ['motor: small\n', '', '"motor" is missing'],
    ['firmware: idle.s19\n', '', 'needs "firmware"'],
    ['idle.s19', 'absent.s19', /:3:11: absent.s19: There is no such file/],
    ['small', 'smal', /:4:8: .*Did you mean "small"/],
    ['small', '{ resistance: 1 ohm, inertia: 1 g*cm^2, poles: 2 }', /:4:1: motor: "inductance" is missing/],
    ['small', '{ extends: small, polePairs: 2.5 }', 'whole number'],
    [
      'small',
      '{ extends: small, ke: 4.2 V/krpm, kv: 374 rpm/V }',
      /motor.kv: This means ke = 2.67\d* V\/krpm/,
    ],
    ['small', '{ extends: small, shape: table }', 'needs "table"'],
    ['small', '{ extends: small, halls: { placement: 90 deg } }', '120 deg or 60 deg'],
    [HEAD, '', 'This file is empty'],
    [HEAD, 'S105800020FE5C', 'This is not a scenario'],
  ])('%j as %j', async (from, to, cause) => {
    expect(await refusal(HEAD.replace(from, to))).toMatch(cause);
  });

  it('holds for seeded damage to a scenario: it loads or is refused', async () => {
    const text = `${HEAD}${pin('{ compare: ibus, above: 8 A }')}\n${event('{ at: 2 ms, set: { load.speed: 3 rpm }, for: 1 ms }')}\nload: &l { ripple: { torque: 1 Nm } }\n`;
    const pieces = fc.constantFrom(
      ...'{}[]:,-\n "\'#&*!?|%~',
      'null',
      ': [',
      '*l',
      '<<: ',
      '1e999',
      'extends: ',
      '\n  ',
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), pieces), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(edits, async (changes) => {
      const damaged = changes.reduce(
        (so, [at, cut, piece]) => so.slice(0, at) + piece + so.slice(at + cut),
        text,
      );
      await load(damaged).catch((error: unknown) => {
        if (!(error instanceof InputError && error.place)) throw error;
      });
    });
    await fc.assert(property, { seed: 8, numRuns: 1500 });
  });
});

describe('an event given by hand', () => {
  it.each(Object.entries(FAULT_KINDS))(
    'can be a %s, with the values that a form starts from',
    (kind, { parameters }) => {
      const examples = Object.entries(parameters).map(([name, { example }]) => [name, example]);
      const parsed = parseEvent({ fault: kind, ...Object.fromEntries(examples) });
      expect(Object.keys(parsed).sort()).toEqual(['fault', ...Object.keys(parameters)].sort());
    },
  );

  it('is refused without a place', () => {
    expect(() => parseEvent({ fault: 'weak-magnets', strength: '120 %' })).toThrow(
      /^strength: .*limit of 100 %/,
    );
  });

  it('sets values in SI', () => {
    expect(parseSetting('load.speed', '3000 RPM')).toBeCloseTo(rpm(3000), 9);
    expect(parseSetting('load.speed', 'free')).toBeNaN();
    expect(parseSetting('supply.absorbs', 'no')).toBe(false);
    expect(SETTABLE['board.vdd']).toEqual({ dimension: 'voltage' });
  });
});
