import { describe, expect, it } from 'vitest';
import {
  BOTNEG,
  EDGE,
  enabled,
  INDEP,
  offer,
  pwmChip,
  PWMEN,
  reloadPoints,
  T0,
  TOPNEG,
} from './testing/bench.ts';

// A trace such as '0:1 2:0' gives each level with the bus cycle from which it holds.

describe('pulse placement (figures 12-4 and 12-5)', () => {
  it.each([
    [0, '0:0', '0:0'],
    [0x8000, '0:0', '0:0'],
    [1, '0:1 1:0 7:1 9:0 15:1', '0:1 1:0 4:1 5:0'],
    [2, '0:1 2:0 6:1 10:0 14:1', '0:1 2:0 4:1 6:0'],
    [3, '0:1 3:0 5:1 11:0 13:1', '0:1 3:0 4:1 7:0'],
    [4, '0:1', '0:1'],
    [0x1000, '0:1', '0:1'],
  ])('of value %i with modulus 4, on each output', (value, centred, edge) => {
    for (let n = 0; n < 6; n++) {
      const values = [0, 0, 0, 0, 0, 0].with(n, value);
      expect(enabled({ config: INDEP, values }).trace(`PWM${n + 1}`, T0, 16)).toBe(centred);
      expect(enabled({ config: INDEP | EDGE, values }).trace(`PWM${n + 1}`, T0, 8)).toBe(edge);
    }
  });

  it.each([
    [0, [0, 1, 2, 3, 4, 3, 2, 1, 0], [0, 8], 8],
    [EDGE, [0, 1, 2, 3, 0, 1, 2, 3, 0], [0, 4, 8], 4],
  ])('follows the counter with CONFIG = %i', (config, counts, reloads, period) => {
    const chip = enabled({ config });
    expect(counts.map((_, t) => chip.read('PCNTL', T0 + t))).toEqual(counts);
    expect(reloadPoints(enabled({ config }), 9)).toEqual(reloads);
    expect(chip.module.period()).toBe(period);
  });

  it('leaves high impedance one bus cycle after PWMEN (figure 12-32)', () => {
    const chip = enabled({ config: INDEP, values: [4] });
    expect(chip.module.period()).toBeUndefined();
    expect(chip.trace('PWM1', T0 - 1, 4)).toBe('0:Z 1:1');
  });

  it('counts down from $FFF with the illegal modulus 0, and says so', () => {
    const chip = enabled({ modulus: 0 });
    expect([chip.peek('PCNTH', T0 + 2), chip.peek('PCNTL')]).toEqual([0x0f, 0xfd]);
    expect(chip.warningCodes()).toEqual(['pwm-modulus-zero']);
  });
});

describe('reloading', () => {
  // Each triple is LDOK, PMOD and PVAL1 as they stand at one reload point.
  it.each([
    ['12-8', 0, '1 3 1, 0 3 2, 1 3 2, 0 3 1', [0, 6, 12, 18], 24, '0:1 1:0 5:1 7:0 11:1 14:0 16:1 20:0 22:1'],
    ['12-9', 0, '1 2 1, 1 3 1, 1 2 1, 1 1 1, 0 2 1', [0, 4, 10, 14, 16], 18, '0:1 1:0 3:1 5:0 9:1 11:0 13:1'],
    [
      '12-10',
      EDGE,
      '1 3 1, 0 3 2, 1 3 2, 0 3 1, 0 3 1',
      [0, 3, 6, 9, 12],
      15,
      '0:1 1:0 3:1 4:0 6:1 8:0 9:1 11:0 12:1 14:0',
    ],
    ['12-11', EDGE, '1 3 2, 1 4 2, 1 2 2, 0 1 2', [0, 3, 7, 9], 11, '0:1 2:0 3:1 5:0 7:1'],
  ])('reproduces figure %s', (_, alignment, written, points, length, trace) => {
    const triples = written.split(', ').map((triple) => triple.split(' ').map(Number));
    const chip = enabled({ config: INDEP | alignment, modulus: triples[0][1], values: [triples[0][2]] });
    const found = reloadPoints(chip, length, (t) => {
      if (points.indexOf(t) < 1) return;
      const [ldok, modulus, value] = triples[points.indexOf(t)];
      offer(chip, T0 + t, ldok, modulus, value);
    });
    expect(found).toEqual(points);
    expect(chip.trace('PWM1', T0, length)).toBe(trace);
  });

  it('changes its frequency only when the load cycle is over (figure 12-6)', () => {
    const chip = enabled({ registers: { PCTL2: 0x40 } });
    const points = reloadPoints(chip, 90, (t) => {
      if (t === 20 || t === 52) chip.write('PCTL2', t === 20 ? 0x80 : 0, T0 + t);
    });
    expect(points).toEqual([0, 16, 32, 64, 72, 80, 88]);
  });
});

describe('dead time', () => {
  it.each([
    ['12-15', 4, 2, [2, 2, 3], '0:1 2:0 8:1 10:0 16:1 19:0 23:1', '0:0 4:1 6:0 12:1 14:0'],
    ['12-16', 3, 2, [1, 1, 3, 3], '0:1 1:0 13:1', '0:0 3:1 5:0 9:1 11:0'],
    ['12-17', 3, 3, [2, 3, 2, 1], '0:1 2:0 7:1 14:0', '0:0 22:1 23:0'],
  ])('reproduces figure %s', (_, modulus, DEADTM, values, top, bottom) => {
    const chip = enabled({ modulus, values: [modulus], registers: { DEADTM } });
    const start = T0 + 2 * modulus;
    values.forEach((value, n) => offer(chip, start + 2 * modulus * n, 1, modulus, value));
    expect([chip.trace('PWM1', start, 24), chip.trace('PWM2', start, 24)]).toEqual([top, bottom]);
  });

  it.each([
    ['a half duty', {}, 2, 1, 16, '0:0 1:1 2:0 7:1 10:0 15:1', '0:0 3:1 6:0 11:1 14:0'],
    ['0 %', {}, 0, 1, 16, '0:0', '0:1'],
    ['100 %', {}, 4, 1, 16, '0:0 1:1', '0:0'],
    ['a prescaler', { PCTL2: 1 }, 2, 3, 32, '0:0 3:1 4:0 15:1 20:0 31:1', '0:0 7:1 12:0 23:1 28:0'],
  ])('from enabling, with %s, on each pair', (_, others, value, DEADTM, length, top, bottom) => {
    const chip = enabled({ values: [value, 0, value, 0, value], registers: { ...others, DEADTM } });
    const traces = [1, 2, 3, 4, 5, 6].map((n) => chip.trace(`PWM${n}`, T0, length));
    expect(traces).toEqual([top, bottom, top, bottom, top, bottom]);
  });

  it('edge-aligned', () => {
    const chip = enabled({ config: EDGE, values: [2], registers: { DEADTM: 1 } });
    expect(chip.trace('PWM1', T0, 8)).toBe('0:0 1:1 2:0 5:1 6:0');
    expect(chip.trace('PWM2', T0, 8)).toBe('0:0 3:1 4:0 7:1');
  });

  it('of 2 µs at 16 kHz', () => {
    const chip = enabled({ modulus: 250, values: [100], registers: { DEADTM: 16 } });
    expect(chip.trace('PWM1', T0, 1000)).toBe('0:0 16:1 100:0 416:1 600:0 916:1');
    expect(chip.trace('PWM2', T0, 1000)).toBe('0:0 116:1 400:0 616:1 900:0');
  });

  it.each([
    [TOPNEG, '0:1 1:0 2:1 7:0 10:1 13:Z', '0:0 3:1 6:0 11:1 13:Z'],
    [BOTNEG, '0:0 1:1 2:0 7:1 10:0 13:Z', '0:1 3:0 6:1 11:0 13:Z'],
  ])('comes ahead of polarity %i, and the pins float as PWMEN is cleared', (config, top, bottom) => {
    const chip = enabled({ config, values: [2], registers: { DEADTM: 1 } }).modify(
      'PCTL1',
      0,
      PWMEN,
      T0 + 13,
    );
    expect([chip.trace('PWM1', T0, 16), chip.trace('PWM2', T0, 16)]).toEqual([top, bottom]);
  });

  it('of zero still turns one switch off before the other on', () => {
    const changes = enabled({ values: [2] })
      .runTo(T0 + 7)
      .pinChanges();
    expect(changes.filter(({ cycle }) => cycle > T0).map(({ owner }) => owner)).toEqual([0, 1, 0, 1]);
  });
});

describe('top/bottom correction', () => {
  const CORRECTED = '0:1 1:0 5:1 7:0 11:1 14:0 16:1 20:0 22:1';
  const INVERSE = '0:0 1:1 5:0 7:1 11:0 14:1 16:0 20:1 22:0';
  const values = [1, 2, 1, 2, 1, 2];

  it.each([1, 2, 3])('follows IS%i, sampled in mid-cycle (figure 12-20)', (pair) => {
    const chip = enabled({ modulus: 3, values, pctl1: 0x0c }).edge(`IS${pair}`, 1, T0 + 7);
    expect(chip.trace(`PWM${2 * pair - 1}`, T0, 24)).toBe(CORRECTED);
    expect(chip.trace(`PWM${2 * pair}`, T0, 24)).toBe(INVERSE);
  });

  it.each([1, 2, 3])('follows IPOL%i, without LDOK', (pair) => {
    const chip = enabled({ modulus: 3, values }).write('PCTL2', 0x20 >> pair, T0 + 8);
    expect(chip.trace(`PWM${2 * pair - 1}`, T0, 24)).toBe(CORRECTED);
    expect(chip.trace(`PWM${2 * pair}`, T0, 24)).toBe(INVERSE);
  });

  it('samples during the dead time, and shows the samples in DT1 and DT2', () => {
    const chip = enabled({ values: [2, 3], registers: { DEADTM: 1 }, pctl1: 0x08 }).edge('IS1', 1, T0 + 4);
    expect([6, 7, 11, 12].map((t) => chip.read('FTACK', T0 + t))).toEqual([0, 1, 1, 3]);
    expect(chip.trace('PWM1', T0, 24)).toBe('0:0 1:1 2:0 7:1 11:0 14:1 19:0 22:1');
    expect(chip.trace('PWM2', T0, 24)).toBe('0:0 3:1 6:0 12:1 13:0 20:1 21:0');
  });
});

describe('manual control', () => {
  it('keeps the dead time in complementary mode, with the generator off', () => {
    const chip = pwmChip().write('DEADTM', 2);
    const writes = { 0: 0x40, 10: 0x41, 20: 0x43, 30: 0x42, 40: 0x40, 50: 0x42, 55: 0x43, 65: 0x00 };
    for (const [t, value] of Object.entries(writes)) chip.write('PWMOUT', value, T0 + Number(t));
    expect(chip.trace('PWM1', T0, 70)).toBe('0:0 12:1 30:0 57:1 65:Z');
    expect(chip.trace('PWM2', T0, 70)).toBe('0:0 32:1 40:0 50:1 55:0 65:Z');
  });

  it('can turn both outputs of a pair on in independent mode', () => {
    const chip = pwmChip().configure(INDEP);
    chip
      .write('PWMOUT', 0x40, T0)
      .write('PWMOUT', 0x43, T0 + 10)
      .write('PWMOUT', 0x42, T0 + 20);
    expect([chip.trace('PWM1', T0, 30), chip.trace('PWM2', T0, 30)]).toEqual(['0:0 10:1 20:0', '0:0 10:1']);
  });

  it('takes the pins at once and gives them back at the next cycle start', () => {
    const chip = enabled({ values: [2], registers: { DEADTM: 1 } });
    chip.write('PWMOUT', 0x40, T0 + 4).write('PWMOUT', 0, T0 + 11);
    expect(chip.trace('PWM1', T0, 24)).toBe('0:0 1:1 2:0 17:1 18:0 23:1');
    expect(chip.trace('PWM2', T0, 24)).toBe('0:0 3:1 4:0 19:1 22:0');
  });
});

describe('events', () => {
  const stepsPerCycle = (chip: ReturnType<typeof enabled>) => {
    const before = chip.runTo(T0 + 999).steps;
    return (chip.run(5000).steps - before) / 10;
  };
  const sixStep = { config: INDEP, modulus: 250, values: [100, 0, 0, 250, 0, 0] };

  it('are one for each instant at which a pin or flag changes', () => {
    expect(stepsPerCycle(enabled(sixStep))).toBe(3);
  });

  it('are spared for edges that reach no pin', () => {
    expect(stepsPerCycle(enabled({ ...sixStep, pctl1: 0x80 }))).toBe(1);
    expect(stepsPerCycle(enabled({ ...sixStep, registers: { PWMOUT: 0x40 } }))).toBe(1);
  });

  it('keep their exact cycles after an hour', () => {
    const hour = 8e6 * 3600;
    const chip = enabled(sixStep)
      .modify('PCTL1', 0, PWMEN)
      .modify('PCTL1', PWMEN, 0, hour - 1);
    expect(chip.trace('PWM1', hour, 1000)).toBe('0:1 100:0 400:1 600:0 900:1');
  });
});
