import { describe, expect, it } from 'vitest';
import { pinNumber } from '../device/pinout.ts';
import { TestChip } from '../parts/testing/test-chip.ts';
import { Adc } from './adc.ts';

const [COCO, AIEN, ADCO] = [0x80, 0x40, 0x20];
/** The bus clock divided by 8, right justified. */
const ONE_MHZ = 0x74;

function adc(adclk = ONE_MHZ, volts: (cycle: number) => number = () => 1) {
  const chip = new TestChip((on) => new Adc(on)).write('ADCLK', adclk);
  chip.analog = (_, cycle) => volts(cycle) / 5;
  return chip;
}
type AdcChip = ReturnType<typeof adc>;

const convert = (chip: AdcChip, channel = 0) => chip.write('ADSCR', channel).run(300).readWord('ADR');
/** The code is the bus cycle at which the input was held. */
const ramp = (cycle: number) => (cycle * 5) / 1024;

function cyclesToResult(chip: AdcChip, at: number) {
  chip.write('ADSCR', 0, at);
  while ((chip.read('ADSCR') & COCO) === 0 && chip.now < at + 1000);
  return chip.now - at;
}

describe('timing', () => {
  it.each([
    [4e6, 8e6, 0x44, 129, 136],
    [4e6, 8e6, 0x74, 129, 136],
    [4e6, 8e6, 0x94, 257, 272],
    [4.9152e6, 7.3728e6, 0x74, 129, 136],
    [4.9152e6, 7.3728e6, 0x64, 193, 204],
  ])(
    'with a crystal of %i Hz, a bus of %i Hz and ADCLK %i is 16 to 17 ADC clocks',
    (crystal, bus, adclk, least, most) => {
      const chip = adc(adclk).setClock(crystal, bus);
      const times = Array.from({ length: 48 }, (_, n) => cyclesToResult(chip, 1000 + 481 * n));
      expect([Math.min(...times), Math.max(...times), chip.warnings]).toEqual([least, most, []]);
    },
  );

  it.each([
    [96, 144],
    [103, 144],
    [104, 152],
  ])('holds the input five clocks after the first edge that follows a write at %i', (at, held) => {
    expect(adc(ONE_MHZ, ramp).write('ADSCR', 0, at).run(200).readWord('ADR')).toBe(held);
  });

  it('holds it between bus cycles when the crystal clocks the ADC', () => {
    const instants: number[] = [];
    const chip = adc(0x44, (cycle) => instants.push(cycle))
      .reset(1)
      .setClock(4e6, 7e6);
    chip.write('ADCLK', 0x44).write('ADSCR', 0, 10).run(200);
    // The divider began at crystal cycle 1, which is bus cycle 1.875; an ADC clock is 7 bus cycles.
    expect(instants).toEqual([1.875 + (2 + 5) * 7]);
  });

  it('converts continuously every 16 clocks', () => {
    const chip = adc(ONE_MHZ, ramp).write('ADSCR', ADCO, 100);
    expect([232, 358, 360, 488].map((at) => chip.runTo(at - 1).readWord('ADR'))).toEqual([
      144, 144, 272, 400,
    ]);
  });

  it('starts again at any write, and keeps the last whole result meanwhile', () => {
    const chip = adc(ONE_MHZ, ramp).write('ADSCR', 0, 100).write('ADSCR', 0, 300).write('ADSCR', 0, 400);
    expect([chip.read('ADSCR', 535), chip.peek('ADRL')]).toEqual([0, 144]);
    expect([chip.read('ADSCR', 536), chip.readWord('ADR')]).toEqual([COCO, 448]);
  });

  it('runs the remaining clocks at a new rate', () => {
    const divided = adc().write('ADSCR', 0, 100).write('ADCLK', 0x94, 161);
    // Eight of the 17 edges came by cycle 160. The other nine are 16 cycles apart.
    expect([divided.read('ADSCR', 303), divided.read('ADSCR')]).toEqual([0, COCO]);
    const switched = adc(0x44).write('ADSCR', 0, 100).runTo(160).setClock(4e6, 1e6);
    expect([switched.read('ADSCR', 168), switched.read('ADSCR')]).toEqual([0, COCO]);
  });

  it('goes on from a saved state', () => {
    const chip = adc(ONE_MHZ, ramp).write('ADSCR', AIEN, 100).runTo(150).restored();
    expect([chip.runTo(231).requested(), chip.run(1).requested(), chip.readWord('ADR')]).toEqual([
      [],
      ['ADC'],
      144,
    ]);
  });
});

describe('results', () => {
  it.each([
    [-1, 0x00, 0x0000, 0x0000, 0x8000],
    [0, 0x00, 0x0000, 0x0000, 0x8000],
    [1.0, 0x33, 0x00cd, 0x3340, 0xb340],
    [2.495, 0x7f, 0x01ff, 0x7fc0, 0xffc0],
    [2.5, 0x80, 0x0200, 0x8000, 0x0000],
    [3.3, 0xa9, 0x02a4, 0xa900, 0x2900],
    [5.0, 0xff, 0x03ff, 0xffc0, 0x7fc0],
    [9, 0xff, 0x03ff, 0xffc0, 0x7fc0],
  ])('of %f V in the four formats', (volts, ...expected) => {
    expect([0x70, 0x74, 0x78, 0x7c].map((adclk) => convert(adc(adclk, () => volts)))).toEqual(expected);
  });

  it('come from the chosen pin, which leaves its port, or from a reference', () => {
    const chip = adc();
    chip.analog = (pin) => (pin === pinNumber('PTC1') ? 0.25 : 0.5);
    expect([convert(chip, 9), chip.owner('PTC1')]).toEqual([0x100, 'analog']);
    expect([convert(chip, 7), chip.owner('PTC1'), chip.owner('PTB7')]).toEqual([0x200, 'port', 'analog']);
    expect([convert(chip, 0x1d), convert(chip, 0x1e), chip.warnings]).toEqual([0x3ff, 0, []]);
  });

  it('survive a reset, which powers the ADC down', () => {
    const chip = adc();
    convert(chip);
    chip
      .write('ADSCR', AIEN | ADCO)
      .run(300)
      .reset();
    expect([chip.read('ADSCR'), chip.read('ADCLK'), chip.peek('ADRL')]).toEqual([0x1f, 0x04, 0xcd]);
    expect([chip.requested(), chip.owner('PTB0'), chip.scheduler.next]).toEqual([[], 'port', Infinity]);
  });
});

describe('the end of a conversion', () => {
  it.each(['ADRH', 'ADRL'])('sets COCO until %s is read', (name) => {
    const chip = adc().write('ADSCR', 0).run(200);
    chip.peek(name);
    expect([chip.read('ADSCR'), chip.read('ADSCR'), chip.requested()]).toEqual([COCO, COCO, []]);
    chip.read(name);
    expect(chip.read('ADSCR')).toBe(0);
  });

  it('interrupts instead with AIEN, until ADSCR is written', () => {
    const chip = adc().write('ADSCR', AIEN).run(200);
    expect([chip.read('ADSCR'), chip.requested()]).toEqual([AIEN, ['ADC']]);
    expect(chip.write('ADSCR', 0x1f).run(200).requested()).toEqual([]);
  });

  it('is not forgotten by a read during a break', () => {
    const chip = adc().write('ADSCR', 0).setBreak(true).run(200);
    expect([chip.readWord('ADR'), chip.read('ADSCR')]).toEqual([0xcd, COCO]);
  });
});

describe('the interlock', () => {
  const readHighOnly = (adclk: number, name: string) => {
    const chip = adc(adclk, ramp);
    const results = [96, 496].map((at) => {
      chip.instructionAddress = at;
      return chip.write('ADSCR', 0, at).read(name, at + 200);
    });
    return { results, warnings: chip.warnings };
  };

  it('gives firmware that reads only ADRH its first result for ever, and a warning', () => {
    expect(readHighOnly(0x78, 'ADRH')).toMatchObject({
      results: [144 / 4, 144 / 4],
      warnings: [{ code: 'adc-interlock', address: 96 }],
    });
  });

  it('is absent in the 8-bit mode', () => {
    expect(readHighOnly(0x70, 'ADRL')).toEqual({ results: [144 / 4, 544 / 4], warnings: [] });
  });

  it('keeps two bytes together in continuous mode without a warning, but warns if it is left locked', () => {
    const chip = adc(ONE_MHZ, ramp).write('ADSCR', ADCO, 100);
    expect([chip.read('ADRH', 300), chip.read('ADRL', 700), chip.read('ADRL'), chip.warnings]).toEqual([
      0,
      144,
      144,
      [],
    ]);
    chip.read('ADRH', 800);
    expect(chip.run(10_000).warningCodes()).toEqual(['adc-interlock']);
  });
});

describe('a warning', () => {
  it.each([
    [4.9152e6, 0x44, '1229 kHz'],
    [4e6, 0x04, '4000 kHz'],
    [4e6, 0x84, '250 kHz'],
  ])('tells of a clock out of range: crystal %i Hz, ADCLK %i', (crystal, adclk, frequency) => {
    const chip = adc(adclk).setClock(crystal, 8e6);
    chip.write('ADSCR', 0).run(600).readWord('ADR');
    expect(chip.warnings).toMatchObject([{ code: 'adc-clock', message: expect.stringContaining(frequency) }]);
  });

  it('is not given for powering up before the clock is set', () => {
    const chip = adc(0x04).write('ADSCR', 0).run(4).write('ADCLK', ONE_MHZ).run(200);
    expect([convert(chip), chip.warnings]).toEqual([0xcd, []]);
  });

  it.each([0x0a, 0x1c])('tells of channel %i, which is no input', (channel) => {
    const chip = adc();
    expect([convert(chip, channel), chip.warningCodes()]).toEqual([0, ['adc-channel']]);
  });
});
