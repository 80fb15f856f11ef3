import { describe, expect, it } from 'vitest';
import { enabled, INDEP, pwmChip, T0, TOPNEG, type PwmChip, type Settings } from './testing/bench.ts';

/** Every output is on unless it is disabled. PWM cycles start at 0, 8, 16 and so on. */
const allOn = (registers = {}, settings: Settings = {}, chip?: PwmChip) =>
  enabled({ config: INDEP, values: [4, 4, 4, 4, 4, 4], registers, ...settings }, chip);

const pulse = (chip: PwmChip, n: number, first: number, last: number) =>
  chip.edge(`FAULT${n}`, 1, T0 + first).edge(`FAULT${n}`, 0, T0 + last + 1);

const offOutputs = (chip: PwmChip) =>
  [1, 2, 3, 4, 5, 6].filter((n) => chip.owner(`PWM${n}`) === '0').join('');
const range = (cycles: number[]) => (cycles.length ? `${cycles[0]}-${cycles.at(-1)}` : 'never');

describe('a fault pin', () => {
  it.each([
    ['ignores one high sample', 1, false, 10, 10, -1, 'never', 'never', '0:1'],
    ['automatic, ends at the next cycle', 1, true, 10, 11, -1, '12-12', '12-47', '0:1 12:0 16:1'],
    ['automatic, ignores FTACK', 1, true, 10, 25, 18, '12-26', '12-17', '0:1 12:0 32:1'],
    ['1 or 3, manual, ends though still high', 1, false, 10, 35, 18, '12-36', '12-17', '0:1 12:0 24:1'],
    ['2 or 4, manual, must go low', 2, false, 10, 35, 18, '12-36', '12-17', '0:1 12:0 40:1'],
    ['2 or 4, manual, must be acknowledged', 2, false, 10, 13, 27, '12-14', '12-26', '0:1 12:0 32:1'],
  ])('%s', (_, inBankX, automatic, first, last, acknowledged, fpin, fflag, trace) => {
    for (const n of [inBankX, inBankX + 2]) {
      const bit = 1 << (2 * n - 2);
      const chip = pulse(allOn({ FCR: automatic ? bit : 0 }), n, first, last);
      const status = Array.from({ length: 48 }, (_, t) => {
        if (t === acknowledged) chip.write('FTACK', bit, T0 + t);
        return chip.read('FSR', T0 + t);
      });
      const when = (mask: number) => range(status.flatMap((value, t) => (value & mask ? [t] : [])));
      expect([when(2 * bit), when(bit), chip.trace('PWM1', T0, 48)]).toEqual([fpin, fflag, trace]);
    }
  });

  it('is released in any bus cycle under manual control', () => {
    const chip = pwmChip().configure(INDEP).write('FCR', 0x01).write('PWMOUT', 0x41);
    expect(pulse(chip, 1, 10, 25).trace('PWM1', T0, 48)).toBe('0:1 12:0 27:1');
    expect(chip.read('FSR')).toBe(0x01);
  });

  it.each([0, 0.001, 0.5, 0.999])(
    'turns the gates off two to three bus cycles after an edge at 10 + %f',
    (late) => {
      const chip = allOn()
        .edge('FAULT2', 1, T0 + 10 + late)
        .runTo(T0 + 20);
      const off = T0 + (late ? 13 : 12);
      expect(
        chip
          .pinChanges()
          .filter(({ owner }) => owner === 0)
          .map(({ cycle }) => cycle),
      ).toEqual(Array(6).fill(off));
      expect(chip.reports).toEqual([
        { kind: 'trip', code: 'FAULT2', message: 'FAULT2 turned off all six PWM outputs', cycle: off },
      ]);
    },
  );

  it('drives an active-low output high', () => {
    expect(pulse(allOn({}, { config: INDEP | TOPNEG }), 1, 10, 11).trace('PWM1', T0, 20)).toBe('0:0 12:1');
  });

  it('that is high through a reset sets no flag, and disables only if it is 2 or 4', () => {
    const [first, second] = ['FAULT1', 'FAULT2'].map((pin) => allOn({}, {}, pwmChip([pin])).runTo(T0 + 20));
    expect([first.read('FSR'), offOutputs(first)]).toEqual([0x02, '']);
    expect([second.read('FSR'), offOutputs(second)]).toEqual([0x08, '123456']);
  });
});

describe('the software disable', () => {
  it.each([0x80, 0x40])('%i acts at once, and ends at a cycle start', (bit) => {
    const chip = allOn()
      .modify('PCTL1', bit, 0, T0 + 10)
      .modify('PCTL1', 0, bit, T0 + 27);
    expect(chip.trace('PWM1', T0, 48)).toBe('0:1 10:0 32:1');
    expect([chip.read('FSR'), chip.reports]).toEqual([0, []]);
  });
});

describe('the disable map (figure 12-27)', () => {
  it.each([
    [0xff, '123456', '123456'],
    [0x00, '46', '13'],
    [0x22, '246', '135'],
    [0x44, '456', '123'],
    [0xb4, '123456', '13'],
    [0x4b, '46', '123456'],
  ])('%i', (DISMAP, x, y) => {
    const disabled = [1, 2, 3, 4].map((n) => offOutputs(pulse(allOn({ DISMAP }), n, 10, 20).runTo(T0 + 15)));
    expect(disabled).toEqual([x, x, y, y]);
  });
});

describe('a fault interrupt', () => {
  it.each([1, 2, 3, 4])('%i outlasts the pulse, and is withdrawn by FINT or FTACK', (n) => {
    const bit = 1 << (2 * n - 2);
    const chip = pulse(allOn({ FCR: 2 * bit }), n, 10, 11);
    expect(chip.runTo(T0 + 11).requested()).toEqual([]);
    expect(chip.runTo(T0 + 12).requested()).toEqual([`FAULT${n}`]);
    expect(chip.run(50).requested()).toEqual([`FAULT${n}`]);
    expect(chip.write('FCR', 0).requested()).toEqual([]);
    expect(chip.write('FCR', 2 * bit).requested()).toEqual([`FAULT${n}`]);
    expect(chip.write('FTACK', 0x55 & ~bit).requested()).toEqual([`FAULT${n}`]);
    expect(chip.write('FTACK', bit).requested()).toEqual([]);
  });
});

describe('a trip is reported', () => {
  it('each time that an automatic fault takes outputs away, with their names', () => {
    const chip = pulse(pulse(allOn({ FCR: 0x04, DISMAP: 0x22 }), 2, 10, 11), 2, 18, 19).runTo(T0 + 40);
    expect(chip.reports.map(({ cycle }) => cycle - T0)).toEqual([12, 20]);
    expect(chip.reports[0].message).toBe('FAULT2 turned off PWM2, PWM4 and PWM6');
  });

  it('once while a manual fault stays latched', () => {
    const chip = pulse(pulse(pulse(allOn(), 2, 10, 11), 2, 18, 19), 1, 30, 31).runTo(T0 + 40);
    expect(chip.reports).toHaveLength(1);
  });

  it('never while the pins float', () => {
    const chip = pulse(pwmChip(), 2, 10, 11).runTo(T0 + 40);
    expect([chip.read('FSR'), chip.reports]).toEqual([0x04, []]);
  });
});
