import { describe, expect, it } from 'vitest';
import { EDGE, enabled, INDEP, LDOK, pwmChip, PWMEN, PWMF, PWMINT, T0, TOPNEG } from './testing/bench.ts';

const MS = 8000;
const DRIVE = { modulus: 250, values: [100, 0, 50], registers: { DEADTM: 8 } };

describe('the registers', () => {
  it('have no bits beyond those drawn', () => {
    const chip = pwmChip();
    expect(['PMODH', 'PCTL2', 'PWMOUT'].map((name) => chip.write(name, 0xff).read(name))).toEqual([
      0x0f, 0xdf, 0x7f,
    ]);
  });

  it.each(['DEADTM', 'DISMAP'])('let %s be written once after each reset', (name) => {
    const chip = pwmChip();
    expect(chip.read(name)).toBe(0xff);
    expect([chip.write(name, 0x10).read(name), chip.warnings]).toEqual([0x10, []]);
    expect(chip.write(name, 0x20).read(name)).toBe(0x10);
    expect(chip.warnings[0].message).toBe(
      `Second write to the write-once register ${name}: $20 was ignored, and it keeps $10.`,
    );
    expect(chip.reset().write(name, 0x20).read(name)).toBe(0x20);
  });

  it('clear PWMF only by a read and a write with no reload between', () => {
    const chip = enabled({ modulus: 20, pctl1: PWMINT });
    const pwmfAfterWrite = (at: number) => chip.write('PCTL1', PWMINT | PWMEN, T0 + at).peek('PCTL1') & PWMF;
    expect(pwmfAfterWrite(5)).toBe(PWMF);
    chip.read('PCTL1', T0 + 39);
    expect([pwmfAfterWrite(41), chip.requested()]).toEqual([PWMF, ['PWM']]);
    chip.read('PCTL1');
    expect([pwmfAfterWrite(45), chip.requested()]).toEqual([0, []]);
  });

  it('raise the reload request as PWMINT is set over PWMF, and keep it when PWMEN is cleared', () => {
    const chip = enabled({}).runTo(T0 + 2);
    expect(chip.requested()).toEqual([]);
    expect(chip.modify('PCTL1', PWMINT, PWMEN).requested()).toEqual(['PWM']);
    expect(chip.read('PCNTL')).toBe(0);
  });

  it('withdraw a load when LDOK is written as 0', () => {
    const chip = enabled({ config: INDEP, modulus: 10, values: [2] }).runTo(T0 + 3);
    chip.write('PVAL1L', 5).modify('PCTL1', LDOK, PWMF).modify('PCTL1', 0, LDOK);
    expect(chip.trace('PWM1', T0 + 20, 10)).toBe('0:1 2:0');
    expect(chip.read('PCTL1')).toBe(PWMF | PWMEN);
  });

  it('freeze PCNTL when PCNTH is read, but not when it is looked at', () => {
    const chip = enabled({ modulus: 0x200 });
    chip.peek('PCNTH', T0 + 0xf0);
    expect([chip.read('PCNTH', T0 + 0xff), chip.read('PCNTL', T0 + 0x102), chip.read('PCNTL')]).toEqual([
      0, 0xff, 3,
    ]);
  });

  it('keep their flags during a break, while the outputs go on', () => {
    const chip = enabled({ config: INDEP, values: [2], registers: { FCR: 0x01 } });
    chip
      .edge('FAULT1', 1, T0 + 1)
      .edge('FAULT1', 0, T0 + 3)
      .setBreak(true, T0 + 9);
    chip.modify('PCTL1', 0, PWMF).write('FTACK', 0x55);
    expect([chip.read('PCTL1') & PWMF, chip.read('FSR')]).toEqual([PWMF, 0x01]);
    expect(chip.trace('PWM1', T0 + 16, 8)).toBe('0:1 2:0 6:1');
  });

  it('are reset, all but the modulus, and the pins float', () => {
    const chip = enabled({ ...DRIVE, pctl1: PWMINT }).reset(T0 + 50);
    expect(chip.trace('PWM1', T0, 1000)).toBe('0:0 8:1 50:Z');
    expect(['PCTL1', 'PVAL1L', 'DEADTM', 'PMODL'].map((name) => chip.read(name))).toEqual([0, 0, 0xff, 250]);
    expect([chip.requested(), chip.scheduler.next]).toEqual([[], Infinity]);
  });
});

describe('warnings', () => {
  it('are absent when values are loaded in every cycle, or prepared long before a commutation', () => {
    const chip = enabled(DRIVE).runTo(T0);
    for (let n = 0; n < 200; n++) chip.writeWord('PVAL1', n).modify('PCTL1', LDOK, PWMF).run(490);
    chip
      .writeWord('PVAL1', 7)
      .run(100 * MS)
      .modify('PCTL1', LDOK)
      .run(MS);
    chip
      .writeWord('PVAL1', 7)
      .write('PCTL2', 0x50)
      .run(300 * MS);
    expect(chip.warnings).toEqual([]);
  });

  it('are absent when a read-modify-write straddles the reload that clears LDOK', () => {
    const chip = enabled({ modulus: 10 }).modify('PCTL1', LDOK, 0, T0 + 5);
    chip.write('PCTL1', chip.read('PCTL1', T0 + 19), T0 + 21);
    expect([chip.read('PCTL1') & LDOK, chip.warnings]).toEqual([0, []]);
  });

  it('name the write whose values were never loaded', () => {
    const chip = enabled(DRIVE).runTo(T0);
    chip.instructionAddress = 0x8123;
    chip.writeWord('PVAL1', 120).instructionAddress = 0x9000;
    expect(chip.run(6 * MS).warnings).toMatchObject([{ code: 'pwm-values-not-loaded', address: 0x8123 }]);
  });

  const enabledFirst = () => pwmChip().configure(INDEP).writeWord('PMOD', 250).modify('PCTL1', PWMEN);

  it('give way to a note if LDOK only comes after PWMEN, and still catch a later one forgotten', () => {
    const chip = enabledFirst().run(2).modify('PCTL1', LDOK);
    expect(chip.module.explainIdle()).toContain('first period, of 4095 counts');
    expect(chip.run(50 * MS).warnings).toEqual([]);
    expect(chip.reports).toEqual([]);
    expect(chip.notes).toMatchObject([
      { code: 'pwm-enabled-before-load', message: expect.stringContaining('4095 counts') },
    ]);
    expect(
      chip
        .writeWord('PVAL1', 9)
        .run(260 * MS)
        .warningCodes(),
    ).toEqual(['pwm-values-not-loaded']);
  });

  it('come once if the first LDOK stays away, which does not use up the warning', () => {
    const chip = enabledFirst().run(20 * MS);
    expect(chip.reports).toMatchObject([{ kind: 'warning', code: 'pwm-values-not-loaded' }]);
    chip
      .modify('PCTL1', LDOK)
      .run(2 * MS)
      .writeWord('PVAL1', 9);
    expect(chip.run(260 * MS).warningCodes()).toEqual(['pwm-values-not-loaded']);
  });

  it('come later for firmware that has loaded values before', () => {
    const chip = enabled(DRIVE).runTo(T0).modify('PCTL1', LDOK).run(MS).writeWord('PVAL1', 120);
    expect(chip.run(260 * MS).warningCodes()).toEqual(['pwm-values-not-loaded']);
  });

  it('tell of LDOK written without a read', () => {
    const chip = pwmChip().write('PCTL1', LDOK);
    expect([chip.read('PCTL1'), chip.warningCodes()]).toEqual([0, ['pwm-ldok-ignored']]);
  });

  it('tell of a dead time left at its reset value, where one is inserted', () => {
    const codes = (config: number, deadTime?: number) => {
      const chip = pwmChip().configure(config);
      if (deadTime !== undefined) chip.write('DEADTM', deadTime);
      return chip
        .writeWord('PVAL1', 500)
        .modify('PCTL1', LDOK | PWMEN)
        .run(MS)
        .warningCodes();
    };
    expect([codes(EDGE), codes(INDEP), codes(EDGE, 0xff)]).toEqual([['pwm-dead-time-default'], [], []]);
  });

  it('tell of a polarity chosen after the pins were driven', () => {
    const chip = pwmChip().write('PWMOUT', 0x40, 10).configure(TOPNEG, 20);
    expect([chip.trace('PWM1', 10, 20), chip.warningCodes()]).toEqual(['0:0 10:1', ['pwm-config-late']]);
  });
});

describe('a reload is missed', () => {
  it('when the interrupt for the one before is still unserved', () => {
    const chip = enabled({ ...DRIVE, pctl1: PWMINT });
    for (const t of [100, 600, 2100, 2600]) chip.modify('PCTL1', 0, PWMF, T0 + t);
    expect(chip.module.missedReloads).toBe(2);
  });

  it('never without PWMINT', () => {
    expect(enabled(DRIVE).run(MS).module.missedReloads).toBe(0);
  });
});

describe('idle outputs are explained', () => {
  const faulted = () => enabled(DRIVE).edge('FAULT2', 1, T0 + 10);
  it.each([
    [pwmChip(), 'never enabled'],
    [enabled(DRIVE).modify('PCTL1', 0, PWMEN, T0 + 9), 'PWMEN in PCTL1 has been cleared'],
    [faulted(), 'FAULT2 is latched and holds all six PWM outputs off: the pin is still high'],
    [faulted().edge('FAULT2', 0, T0 + 20), 'has not written FTACK2'],
    [enabled({ ...DRIVE, pctl1: 0x40 }), 'DISY in PCTL1 is set'],
    [pwmChip().writeWord('PVAL1', 9).modify('PCTL1', PWMEN), 'never loaded'],
    [enabled({}), 'Every PWM value is 0'],
    [enabled({}).runTo(T0).writeWord('PVAL1', 2), 'LDOK in PCTL1 was not set'],
    [enabled({ values: [2, 0, 2, 0, 2] }), 'same duty'],
    [enabled({ ...DRIVE, registers: { DEADTM: 200 } }), 'dead time of 200 bus cycles swallows'],
    [enabled({ config: INDEP, values: [2] }), 'PVAL2, PVAL4 and PVAL6 are all 0'],
    [enabled({ ...DRIVE, registers: { PWMOUT: 0x42 } }), 'OUTCTL'],
  ])('case %#', (chip, reason) => {
    expect(chip.run(MS).module.explainIdle()).toContain(reason);
  });

  it('but working ones are not', () => {
    for (const settings of [
      { ...DRIVE, registers: { DEADTM: 199 } },
      { values: [4], registers: { DEADTM: 99 } },
    ]) {
      expect(enabled(settings).run(MS).module.explainIdle()).toBeUndefined();
    }
  });
});
