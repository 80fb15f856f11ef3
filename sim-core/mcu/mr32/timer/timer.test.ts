import { describe, expect, it } from 'vitest';
import { TestChip } from '../parts/testing/test-chip.ts';
import { Timer } from './timer.ts';

/** The counter is released at T0, and so is 1 at T0 + 1 when there is no prescaler. */
const T0 = 100;
const timer = (letter: 'A' | 'B' = 'A') => new TestChip((chip) => new Timer(chip, letter));

function started(modulo: number, control = 0, channel?: { control: number; value: number }) {
  const chip = timer().write('TASC', 0x30).writeWord('TAMOD', modulo);
  if (channel) chip.writeWord('TACH0', channel.value).write('TASC0', channel.control);
  return chip.write('TASC', control, T0);
}
const capturing = (control = 0x04) => started(0xffff, 0, { control, value: 0 });
const pwm = (control = 0x1a, value = 0x80) => started(0xff, 0, { control, value });

describe('the counter', () => {
  it.each(['A', 'B'] as const)('of TIM%s is stopped by a reset', (letter) => {
    const chip = timer(letter).write(`T${letter}SC`, 0x43).run(999).reset().run(999);
    const bytes = ['SC', 'CNTH', 'CNTL', 'MODH', 'MODL', 'SC0', 'SC1'].map((name) =>
      chip.read(`T${letter}${name}`),
    );
    expect(bytes).toEqual([0x20, 0, 0, 0xff, 0xff, 0, 0]);
  });

  it('stays at zero after TSTOP with TRST', () => {
    const chip = started(0xffff).run(500).write('TASC', 0x30).run(500);
    expect([chip.read('TASC'), chip.readWord('TACNT')]).toEqual([0x20, 0]);
  });

  it('overflows every 8000 cycles with a modulo of 999 and a prescaler of 8, at one event each', () => {
    const chip = started(999, 0x43);
    for (const due of [7992, 15992, 23992]) {
      expect(chip.runTo(T0 + due - 1).requested()).toEqual([]);
      expect(chip.run(1).requested()).toEqual(['TIMA_OVERFLOW']);
      chip.modify('TASC', 0, 0x80);
    }
    expect(chip.steps).toBe(3);
  });

  it('freezes its low byte at the first read of the high byte', () => {
    const chip = started(0xffff);
    const reads = [chip.read('TACNTH', T0 + 0x12fe), chip.read('TACNTH', T0 + 0x1305), chip.read('TACNTL')];
    expect([...reads, chip.read('TACNTL')]).toEqual([0x12, 0x13, 0xfe, 0x07]);
  });

  it('sets no TOF between the writes of the modulo', () => {
    const chip = started(99).write('TAMODH', 0);
    expect(chip.read('TASC', T0 + 540)).toBe(0);
    chip.write('TAMODL', 99);
    expect([chip.read('TASC', T0 + 598), chip.read('TASC'), chip.warnings]).toEqual([0, 0x80, []]);
  });

  it('keeps TOF unless it was read as set since the last overflow', () => {
    const chip = started(99);
    expect(chip.write('TASC', 0, T0 + 150).read('TASC')).toBe(0x80);
    expect(chip.write('TASC', 0, T0 + 250).read('TASC')).toBe(0x80);
    expect(chip.write('TASC', 0).read('TASC')).toBe(0);
  });

  it('runs on to $FFFF from above a new modulo', () => {
    const chip = started(0xffff)
      .runTo(T0 + 500)
      .writeWord('TAMOD', 99);
    expect([chip.peek('TACNTH', T0 + 0xffff), chip.read('TASC', T0 + 0x10062), chip.read('TASC')]).toEqual([
      0xff, 0, 0x80,
    ]);
  });

  it('counts rising edges of its clock pin', () => {
    const chip = started(0xffff, 0x07);
    for (let n = 0; n < 5; n++) chip.edge('TCLKA', 1, T0 + 10.5 + 2 * n).edge('TCLKA', 0, T0 + 11.5 + 2 * n);
    expect([11, 12, 50].map((t) => chip.read('TACNTL', T0 + t))).toEqual([0, 1, 5]);
    expect(chip.owner('PTE3')).toBe('Z');
  });

  it('stands still during a break, and keeps its flag', () => {
    const chip = started(99)
      .setBreak(true, T0 + 130)
      .modify('TASC', 0, 0x80)
      .setBreak(false, T0 + 1000);
    expect([chip.read('TACNTL', T0 + 1005), chip.read('TASC')]).toEqual([35, 0x80]);
  });

  it('is exact after an hour', () => {
    const hour = 8e6 * 3600;
    const chip = timer()
      .writeWord('TAMOD', 999)
      .run(hour)
      .write('TASC', 0x06, hour + 7);
    expect([chip.read('TACNTL', hour + 7 + 64 * 1003 - 1), chip.read('TACNTL')]).toEqual([2, 3]);
  });
});

describe('input capture', () => {
  it.each([
    [0x04, 12],
    [0x08, 22],
    [0x0c, 22],
  ])('with control %i takes the count two cycles after its edge', (control, count) => {
    const chip = capturing(0x40 | control)
      .edge('PTE4', 1, T0 + 10.5)
      .edge('PTE4', 0, T0 + 20.5);
    expect(chip.runTo(T0 + 11).requested()).toEqual([]);
    expect(chip.runTo(T0 + 12).requested()).toEqual(control & 0x04 ? ['TIMA_CH0'] : []);
    expect(chip.run(50).readWord('TACH0')).toBe(count);
  });

  it('overwrites a capture whose flag is still set', () => {
    const chip = capturing()
      .edge('PTE4', 1, T0 + 10)
      .edge('PTE4', 0, T0 + 20)
      .edge('PTE4', 1, T0 + 300);
    expect(chip.run(400).readWord('TACH0')).toBe(302);
  });

  it('is blocked between the reads of its two bytes', () => {
    const chip = capturing()
      .edge('PTE4', 1, T0 + 10)
      .edge('PTE4', 0, T0 + 20)
      .edge('PTE4', 1, T0 + 300);
    expect([chip.read('TACH0H', T0 + 290), chip.read('TACH0L', T0 + 310)]).toEqual([0, 12]);
  });

  it('is blocked by TSTOP', () => {
    const chip = capturing()
      .write('TASC', 0x20, T0 + 5)
      .edge('PTE4', 1, T0 + 10)
      .run(50);
    expect([chip.readWord('TACH0'), chip.read('TASC0')]).toEqual([0, 0x04]);
  });
});

describe('output compare', () => {
  it('has no MSB in an odd channel', () => {
    expect(timer().write('TASC1', 0x7f).read('TASC1')).toBe(0x5f);
  });

  it('interrupts without taking the pin', () => {
    const chip = pwm(0x50);
    expect([chip.runTo(T0 + 0x7f).requested(), chip.run(1).requested()]).toEqual([[], ['TIMA_CH0']]);
    expect(chip.owner('PTE4')).toBe('port');
  });

  it('makes PWM', () => {
    expect(pwm().trace('PTE4', T0, 600)).toBe('0:1 128:0 256:1 384:0 512:1');
  });

  it('makes 0 % once TOV is cleared', () => {
    expect(
      pwm()
        .write('TASC0', 0x18, T0 + 300)
        .trace('PTE4', T0, 2000),
    ).toBe('0:1 128:0 256:1 384:0');
  });

  it('makes 100 % from the period after CHMAX is set until the one after it is cleared (figure 16-9)', () => {
    const chip = pwm()
      .write('TASC0', 0x1b, T0 + 50)
      .write('TASC0', 0x1a, T0 + 550);
    expect(chip.trace('PTE4', T0, 1100)).toBe('0:1 128:0 256:1 896:0 1024:1');
  });

  it('buffered, changes to the pair written last at the overflow, and frees the odd pin', () => {
    const chip = pwm(0x2a)
      .write('TASC1', 0x14)
      .runTo(T0 + 20)
      .writeWord('TACH1', 0x40);
    expect(chip.trace('PTE4', T0, 600)).toBe('0:1 128:0 256:1 320:0 512:1 576:0');
    expect(chip.owner('PTE5')).toBe('port');
  });

  it('unbuffered, misses a period when the count is already past the new value', () => {
    const chip = pwm()
      .runTo(T0 + 100)
      .writeWord('TACH0', 0x40);
    expect(chip.trace('PTE4', T0, 800)).toBe('0:1 256:0 512:1 576:0 768:1');
  });

  it('keeps its value through a reset, and gives the pin back', () => {
    const chip = pwm().reset(T0 + 10);
    expect([chip.readWord('TACH0'), chip.owner('PTE4'), chip.scheduler.next]).toEqual([
      0x80,
      'port',
      Infinity,
    ]);
  });
});

describe('a 16-bit store that writes its low byte first', () => {
  it.each([
    ['TAMOD', 'timer-byte-order-tamod'],
    ['TACH0', 'timer-byte-order-tach0'],
  ])('to %s gets a warning once an event is lost', (name, code) => {
    const chip = pwm().write(`${name}L`, 0xf0).write(`${name}H`, 0);
    expect(chip.run(1000).warningCodes()).toEqual([code]);
  });

  it('is told from stores that follow each other', () => {
    const chip = pwm();
    for (let n = 0; n < 500; n++) chip.writeWord('TACH0', 0x80);
    expect(chip.warnings).toEqual([]);
  });
});
