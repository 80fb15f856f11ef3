import fc from 'fast-check';
import { expect, test } from 'vitest';
import { suggestionsFor, type Vocabulary } from './suggestions.ts';
import { contextAt } from './yaml-context.ts';

const WORDS: Vocabulary = {
  motors: [{ label: 'some-motor' }],
  boards: [{ label: 'some-board' }],
  functions: [{ label: 'mean' }],
  signals: [
    { name: 'ia', unit: 'A', kind: 'analog', group: 'plant' },
    { name: 'fw.kp', unit: '', kind: 'stepped', group: 'firmware' },
    { name: 'pin.FAULT2', unit: '', kind: 'digital', group: 'pin' },
  ],
};

const offered = (before: string) => suggestionsFor(contextAt(before)!, WORDS).map(({ label }) => label);

test.each([
  ['', 'duration', 'resistance'],
  ['version: 1\ndur', 'duration', 'version'],
  ['motor: ', 'some-motor', 'some-board'],
  ['board:\n  extends: s', 'some-board', 'some-motor'],
  ['motor:\n  ke: 1 V*s\n  ', 'polePairs', 'ke'],
  ['motor:\n  ke: 1 V*s\nsu', 'supply', 'polePairs'],
  ['motor:\n  shape: ', 'sine', 'polePairs'],
  ['supply: { voltage: 12 V, ', 'capacitance', 'voltage'],
  ['supply: { voltage: 12 V, absorbs: ', 'false', 'capacitance'],
  ['supply: { voltage: 12 V } # { a: b\n', 'load', 'capacitance'],
  ['supply: {\n  voltage: 12 V,\n  c', 'capacitance', 'voltage'],
  ['firmware:\n  set: { ', 'kp', 'fw.kp'],
  ['board:\n  pins:\n    ', 'FAULT2', 'crystal'],
  ['board:\n  pins:\n    FAULT2: { compare: ibus, ', 'above', 'gate'],
  ['board:\n  pins:\n    PWM1: ', 'ah', 'above'],
  ['events:\n  - ', 'when', 'duration'],
  ['events:\n- at: 1 ms\n  fault: ', 'switch-open', 'when'],
  ['events:\n- at: 1 ms\n  fault: short\nre', 'record', 'between'],
  ['events:\n  - fault: short\n    ', 'between', 'switch'],
  ['events:\n  - { fault: short }\n  - { fault: switch-open, ', 'switch', 'between'],
  ['events:\n  - { fault: short, between: [a, ', 'ground', 'at'],
  ['events:\n  - { at: 1 ms, set: { ', 'load.torque', 'at'],
  ['events:\n  - at: 1 ms\n    set:\n      fw', 'fw.kp', 'at'],
  ['events:\n  - { at: 1 ms, set: { fw.kp: 1 }, ', 'ramp', 'between'],
  ['events:\n  - when: ', 'ia', 'at'],
  ['record: { signals: [ia, ', 'fw.kp', 'mean'],
  ['measure:\n  peak: max(', 'ia', 'duration'],
  ['expect:\n  - max(ia) < 1 A\n  - me', 'mean', 'at'],
])('after %j it offers %s and not %s', (before, wanted, unwanted) => {
  expect(offered(before)).toContain(wanted);
  expect(offered(before)).not.toContain(unwanted);
});

test('a comment gets no completion', () => {
  expect(contextAt('duration: 1 s # mo')).toBeUndefined();
});

test('whatever is typed, finding the context ends', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...' \n-:,{}[]"\'#a\t'), size: 'medium' }), (text) => {
      const context = contextAt(text);
      if (context) expect(text.endsWith(context.typed)).toBe(true);
    }),
    { seed: 8, numRuns: 2000 },
  );
});
