import { describe, expect, it } from 'vitest';
import type { Level } from '../../controller.ts';
import { TestChip } from '../parts/testing/test-chip.ts';
import { Spi } from './spi.ts';

const [SPRF, ERRIE, OVRF, MODF, SPTE, MODFEN] = [0x80, 0x40, 0x20, 0x10, 0x08, 0x04];
const FLAGS = SPRF | OVRF | MODF | SPTE;
const [CPOL, CPHA, SPE] = [0x10, 0x08, 0x02];
const FORMATS = [0, CPHA, CPOL, CPOL | CPHA];
/** The master is enabled at T0. With SPR = 01 a bit lasts 8 bus cycles, so a byte written now starts at START. */
const T0 = 16;
const START = T0 + 8;

const port = (high = ['SS']) => new TestChip((chip) => new Spi(chip), high);
type Port = ReturnType<typeof port>;
const master = (spcr = CPHA, spscr = 0x01) =>
  port()
    .wire('MOSI', 'MISO')
    .write('SPSCR', spscr)
    .write('SPCR', 0x20 | SPE | spcr, T0);
const slave = (format: number, spscr = 0) =>
  port(format & CPOL ? ['SS', 'SPSCK'] : ['SS'])
    .write('SPSCR', spscr)
    .write('SPCR', SPE | format);
const flags = (chip: Port, at?: number) => chip.read('SPSCR', at) & FLAGS;

/** Acts as a master, between the slave's bus cycles, and returns what MISO held at each sampling edge. */
function clock(chip: Port, format: number, mosi: string) {
  const [rest, active]: Level[] = format & CPOL ? [1, 0] : [0, 1];
  const edge = (name: string, level: Level) => chip.edge(name, level, chip.now + 0.5).run(1);
  return [...mosi]
    .map((bit) => {
      if (format & CPHA) edge('SPSCK', active);
      const miso = edge('MOSI', Number(bit) as Level).owner('MISO');
      if ((format & CPHA) === 0) edge('SPSCK', active);
      edge('SPSCK', rest);
      return miso;
    })
    .join('');
}
const select = (chip: Port, level: Level = 0) => chip.edge('SS', level, chip.now + 0.5).run(1);
const deselect = (chip: Port) => select(chip, 1);

describe('the registers', () => {
  it('are reset, and the pins freed', () => {
    const chip = master(0x81).write('SPDR', 1).run(200).reset();
    expect([chip.read('SPCR'), chip.read('SPSCR'), chip.read('SPDR')]).toEqual([0x28, 0x08, 1]);
    expect([chip.owner('SPSCK'), chip.requested()]).toEqual(['port', []]);
    expect(chip.write('SPSCR', 0xff).read('SPSCR')).toBe(0x4f);
  });

  it('make a transmit interrupt only with SPE', () => {
    const chip = port().write('SPCR', 0x29);
    expect([chip.requested(), chip.write('SPCR', 0x2b).requested()]).toEqual([[], ['SPI_TRANSMIT']]);
  });
});

describe('a master', () => {
  it.each([
    [0, '0:0 4:1 8:0 12:1 16:0'],
    [CPHA, '0:1 4:0 8:1 12:0 16:1'],
    [CPOL, '0:1 4:0 8:1 12:0 16:1'],
    [CPOL | CPHA, '0:0 4:1 8:0 12:1 16:0'],
  ])('in format %i sends the top bit first, and receives', (format, spsck) => {
    const chip = master(0x80 | format).write('SPDR', 0xa5);
    expect([flags(chip, T0 + 2), flags(chip), flags(chip, START + 63)]).toEqual([0, SPTE, SPTE]);
    expect([flags(chip), chip.requested(), chip.read('SPDR'), flags(chip)]).toEqual([
      SPRF | SPTE,
      ['SPI_RECEIVE'],
      0xa5,
      SPTE,
    ]);
    expect(chip.trace('MOSI', START, 99)).toBe('0:1 8:0 16:1 24:0 40:1 48:0 56:1');
    expect(chip.trace('SPSCK', START, 17)).toBe(spsck);
    expect([chip.owner('SPSCK'), chip.owner('SS')]).toEqual([format & CPOL ? '1' : '0', 'port']);
  });

  it.each([...[2, 8, 32, 128].entries()])(
    'with SPR = %i takes %i cycles a bit, after a wait of up to one',
    (spr, bit) => {
      const times = Array.from({ length: bit }, (_, late) => {
        const chip = master(CPHA, spr).write('SPDR', 0xff, T0 + 1 + late);
        while ((flags(chip) & SPRF) === 0 && chip.now < 2000);
        return chip.now - (T0 + 1 + late);
      });
      expect([Math.min(...times), Math.max(...times)]).toEqual([8 * bit + 1, 9 * bit]);
    },
  );

  it('sends a second byte with no gap, also after a restore, and overflows in its seventh bit', () => {
    const chip = master(CPHA, ERRIE | 1)
      .write('SPDR', 0xa5)
      .run(2)
      .write('SPDR', 0x3c)
      .run(30)
      .restored();
    expect([flags(chip, START + 63), flags(chip)]).toEqual([0, SPRF | SPTE]);
    expect([chip.peek('SPSCR', START + 64 + 51) & OVRF, chip.run(1).requested()]).toEqual([
      0,
      ['SPI_RECEIVE'],
    ]);
    const edges = Array.from({ length: 32 }, (_, n) => `${4 * n}:${1 - (n % 2)}`);
    expect([chip.trace('SPSCK', START, 200), chip.read('SPDR'), chip.warnings]).toEqual([
      edges.join(' '),
      0xa5,
      [],
    ]);
  });

  it('receives nothing more until an overflow that came between the two reads is cleared (figure 15-9)', () => {
    const chip = master();
    const exchange = (byte: number) => chip.write('SPDR', byte).run(100);
    expect(flags(exchange(1))).toBe(SPRF | SPTE);
    expect(exchange(2).read('SPDR')).toBe(1);
    expect([flags(exchange(3)), chip.read('SPDR')]).toEqual([OVRF | SPTE, 1]);
    expect([flags(exchange(4)), chip.read('SPDR')]).toEqual([SPRF | SPTE, 4]);
  });

  it('keeps SPRF through a lone read of SPDR, a break and the clearing of SPE', () => {
    const chip = master().write('SPDR', 1).run(100);
    chip.read('SPDR');
    flags(chip.setBreak(true));
    chip.write('SPDR', 2).read('SPDR');
    expect(chip.run(100).peek('SPSCR') & FLAGS).toBe(SPRF | SPTE);
    expect(flags(chip.setBreak(false).write('SPDR', 3).write('SPCR', 0x28))).toBe(SPRF | SPTE);
  });

  it('is turned off by a low SS with MODFEN, until SS is high and the flag is cleared', () => {
    const chip = select(
      master(CPHA, MODFEN | 1)
        .write('SPDR', 1)
        .run(20),
    );
    expect([flags(chip), chip.read('SPCR'), chip.owner('MOSI')]).toEqual([MODF | SPTE, 0x28, 'port']);
    expect(flags(chip.write('SPCR', 0x28))).toBe(MODF | SPTE);
    flags(deselect(chip));
    expect(flags(chip.write('SPCR', 0x2a))).toBe(SPTE);
  });

  it('only pulls low with SPWOM', () => {
    expect(master(0x04).write('SPDR', 0x80).trace('MOSI', START, 20)).toBe('0:Z 8:0');
  });

  it('warns of a byte written over a waiting one', () => {
    expect(master().write('SPDR', 1).write('SPDR', 2).warningCodes()).toEqual(['spi-byte-lost']);
  });
});

describe('a slave', () => {
  it.each(FORMATS)('in format %i exchanges a byte, and then sends back what it received', (format) => {
    const chip = slave(format).write('SPDR', 0xc5);
    expect([chip.owner('MISO'), clock(select(chip), format, '0011101'), flags(chip)]).toEqual([
      'Z',
      '1100010',
      SPTE,
    ]);
    expect([clock(chip, format, '0'), flags(chip), chip.read('SPDR')]).toEqual(['1', SPRF | SPTE, 0x3a]);
    expect([deselect(chip).owner('MISO'), clock(select(chip), format, '00000000')]).toEqual([
      'Z',
      '00111010',
    ]);
  });

  it.each(FORMATS)('in format %i holds a late byte back for the next transfer', (format) => {
    const chip = select(slave(format).write('SPDR', 0xff));
    clock(chip, format, '00');
    expect([flags(chip.write('SPDR', 0x0f)), clock(chip, format, '000000'), flags(chip)]).toEqual([
      0,
      '111111',
      SPRF | SPTE,
    ]);
    expect(clock(select(deselect(chip)), format, '00000000')).toBe('00001111');
  });

  it('ignores the clock while SS is high, without losing count', () => {
    const chip = select(slave(CPHA));
    clock(chip, CPHA, '1010');
    clock(deselect(chip), CPHA, '111');
    clock(select(chip), CPHA, '0110');
    expect([flags(chip), chip.read('SPDR')]).toEqual([SPRF | SPTE, 0xa6]);
  });

  it.each([
    [0, MODF],
    [CPHA, 0],
  ])('in format %i has MODF = %i after SS pulses with no clock', (format, modf) => {
    const chip = deselect(select(slave(format, MODFEN)));
    expect([flags(chip) & MODF, chip.read('SPCR') & SPE]).toEqual([modf, SPE]);
  });

  it.each(FORMATS)('in format %i has a mode fault if SS rises in mid-byte, but not after it', (format) => {
    const after = (bits: string) => {
      const chip = select(slave(format, MODFEN));
      clock(chip, format, bits);
      return flags(deselect(chip)) & MODF;
    };
    expect([after('101'), after('10101010')]).toEqual([MODF, 0]);
  });
});
