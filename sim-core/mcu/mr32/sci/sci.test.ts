import { describe, expect, it } from 'vitest';
import type { Level } from '../../controller.ts';
import { TestChip } from '../parts/testing/test-chip.ts';
import { Sci } from './sci.ts';

const [SCTE, TC, SCRF, IDLE, OR, NF, FE, PE] = [0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01];
const [TE, RE, RWU, SBK] = [0x08, 0x04, 0x02, 0x01];
/** Bus cycles with SCBR = 0. The bit clock starts at T0, with ENSCI. */
const BIT = 64;
const TICK = 4;
const T0 = 64;

const port = () => new TestChip((chip) => new Sci(chip), ['RxD']);
type Port = ReturnType<typeof port>;
const enabled = (scc2: number, scc1 = 0) =>
  port()
    .write('SCC1', 0x40 | scc1, T0)
    .write('SCC2', scc2);

function send(chip: Port, byte: number) {
  const limit = chip.now + 2000 * BIT;
  while ((chip.read('SCS1') & SCTE) === 0 && chip.now < limit);
  return chip.write('SCDR', byte);
}

/** TxD in the middle of each bit time, counted from T0. */
function line(chip: Port, firstBit: number, bits: number) {
  const at = (bit: number) => chip.trace('TxD', T0 + (firstBit + bit + 0.5) * BIT, 1).slice(2);
  return Array.from({ length: bits }, (_, bit) => at(bit)).join('');
}

/** Puts levels on RxD, each `length` bus cycles long, and runs to their end. */
function play(chip: Port, levels: string, length = BIT) {
  const start = Math.ceil((chip.now + 4 * TICK) / TICK) * TICK;
  [...levels, '1'].forEach((level, n) => chip.edge('RxD', Number(level) as Level, start + n * length));
  return chip.runTo(Math.ceil(start + levels.length * length));
}
const frame = (character: number, bits = 8) =>
  `0${Array.from({ length: bits }, (_, n) => (character >> n) & 1).join('')}1`;
/** One level for each sampling tick, with the samples at `flipped` inverted. */
const sampled = (levels: string, flipped: number[]) =>
  [...levels.replace(/./g, (level) => level.repeat(16))]
    .map((level, n) => Number(level) ^ Number(flipped.includes(n + 1)))
    .join('');
const receiverFlags = (chip: Port) => chip.read('SCS1') & 0x3f;

describe('the registers', () => {
  it('are reset, and the pins freed', () => {
    const chip = send(enabled(0xff).write('SCBR', 0x11).write('SCC3', 0xff), 1).run(500).reset();
    const names = ['SCS1', 'SCC1', 'SCC2', 'SCS2', 'SCBR', 'SCC3'];
    expect(names.map((name) => chip.read(name))).toEqual([0xc0, 0, 0, 0, 0, 0x40]);
    expect([chip.owner('TxD'), chip.requested(), chip.scheduler.next]).toEqual(['port', [], Infinity]);
  });

  it('have no bits beyond those drawn', () => {
    expect(port().write('SCBR', 0xff).read('SCBR')).toBe(0x37);
  });

  it.each([
    [0x00, 115200],
    [0x12, 9600],
    [0x27, 225],
    [0x30, 8861.5],
  ])('SCBR = %i gives %f baud at 7.3728 MHz (table 13-7)', (scbr, baud) => {
    const chip = port()
      .setClock(4.9152e6, 7.3728e6)
      .write('SCBR', scbr)
      .write('SCC1', 0x40)
      .write('SCC2', TE);
    expect(1 / chip.module.format()!.bitTime).toBeCloseTo(baud, 1);
    const [start, first] = send(chip, 0x55).run(400_000).pinChanges().slice(2);
    expect(7.3728e6 / (first.cycle - start.cycle)).toBeCloseTo(baud, 1);
  });

  it('describe the frame (table 13-4)', () => {
    const formats = [0x00, 0x10, 0x02, 0x13].map((scc1) => enabled(RE, scc1).module.format()!);
    expect(formats.map(({ dataBits, parity }) => `${dataBits} ${parity}`)).toEqual([
      '8 none',
      '9 none',
      '7 even',
      '8 odd',
    ]);
    expect(port().module.format()).toBeUndefined();
  });

  it('take no TE or RE, and make no interrupt, while ENSCI is clear', () => {
    const chip = port().write('SCC2', 0x80 | TE | RE);
    expect([chip.read('SCC2'), chip.requested(), chip.warningCodes()]).toEqual([
      0x80,
      [],
      ['sci-not-enabled'],
    ]);
    expect(chip.write('SCC1', 0x40).requested()).toEqual(['SCI_TRANSMIT']);
  });
});

describe('the transmitter', () => {
  it('sends a preamble and then the byte, with SCTE at its start and TC at its end', () => {
    const chip = send(enabled(TE), 0x55);
    const status = [11 * BIT - 1, 11 * BIT, 21 * BIT - 1, 21 * BIT].map((t) => chip.read('SCS1', T0 + t));
    expect(status).toEqual([0, SCTE, SCTE, SCTE | TC]);
    expect([line(chip, 1, 22), chip.warnings]).toEqual([`${'1'.repeat(10)}010101010111`, []]);
  });

  it.each([
    ['even parity', 0x02, 0, 0x01, frame(0x81)],
    ['odd parity', 0x03, 0, 0x81, frame(0x01)],
    ['a ninth bit', 0x10, 0x40, 0x0f, `1${frame(0x10f, 9)}`],
    ['eight bits and parity', 0x12, 0, 0x07, `1${frame(0x107, 9)}`],
    ['an inverted line', 0x20, 0, 0x0f, '10000111100'],
  ])('sends %s', (_, scc1, scc3, byte, levels) => {
    expect(line(send(enabled(TE, scc1).write('SCC3', scc3), byte), 11, levels.length)).toBe(levels);
  });

  it('sends queued bytes with no gap, also after a restore', () => {
    const chip = send(send(enabled(TE), 0x00), 0xf0)
      .run(3 * BIT)
      .restored();
    expect(line(chip, 11, 21)).toBe(`${frame(0)}${frame(0xf0)}1`);
  });

  it('starts from rest half a bit to one and a half bits after the write', () => {
    const delays = Array.from({ length: BIT }, (_, n) => {
      const chip = send(enabled(TE).run(20 * BIT + n), 0xff);
      const written = chip.now;
      return (
        chip
          .run(3 * BIT)
          .pinChanges()
          .find(({ owner }) => owner === 0)!.cycle - written
      );
    });
    expect([Math.min(...delays), Math.max(...delays)]).toEqual([BIT / 2, 1.5 * BIT - 1]);
  });

  it('sends nothing if SCS1 was not read first, and says so', () => {
    const chip = enabled(TE).write('SCDR', 0);
    expect([chip.trace('TxD', T0, 40 * BIT), chip.warningCodes()]).toEqual(['0:1', ['sci-not-sent']]);
  });

  it('finishes its frame when TE is cleared, and sends an idle character when TE comes back', () => {
    const chip = send(send(enabled(TE), 0x00), 0x00).write('SCC2', 0);
    expect(line(chip.restored(), 11, 30)).toBe(frame(0).padEnd(30, '1'));
    expect(line(chip.write('SCC2', TE), 11, 30)).toBe(`${frame(0)}${'1'.repeat(10)}${frame(0)}`);
  });

  it('loses the waiting byte if TE comes back after the stop bit has begun', () => {
    const chip = send(send(enabled(TE), 0x00), 0x00)
      .write('SCC2', 0)
      .write('SCC2', TE, T0 + 20.5 * BIT);
    expect([line(chip, 11, 40), chip.warningCodes()]).toEqual([frame(0).padEnd(40, '1'), ['sci-byte-lost']]);
  });

  it('sends one break for a pulse of SBK, and whole breaks while it is held, then a 1', () => {
    const idle = () => enabled(TE).runTo(T0 + 20 * BIT);
    const pulsed = send(
      idle()
        .write('SCC2', TE | SBK)
        .write('SCC2', TE),
      0xff,
    );
    expect(line(pulsed, 21, 21)).toBe(`${'0'.repeat(10)}1${frame(0xff)}`);
    const held = idle()
      .write('SCC2', TE | SBK)
      .write('SCC2', TE, T0 + 33 * BIT);
    expect(held.trace('TxD', T0 + 21 * BIT, 40 * BIT)).toBe(`0:0 ${20 * BIT}:1`);
  });

  it('cuts half a bit from a break that an idle character follows (13.3.2.4)', () => {
    const chip = enabled(TE)
      .write('SCC2', TE | SBK, T0 + 20 * BIT)
      .run(3 * BIT)
      .write('SCC2', 0)
      .write('SCC2', TE);
    expect(chip.trace('TxD', T0 + 21 * BIT, 40 * BIT)).toBe(`0:0 ${9.5 * BIT}:1`);
  });

  it('is emptied by clearing ENSCI', () => {
    const chip = send(send(enabled(TE), 0), 0).write('SCC1', 0);
    expect([chip.read('SCS1'), chip.owner('TxD'), chip.scheduler.next]).toEqual([
      SCTE | TC,
      'port',
      Infinity,
    ]);
  });
});

describe('the receiver', () => {
  it('sets RPF at the start bit and SCRF at RT10 of the stop bit, with one event a bit', () => {
    const chip = enabled(RE | 0x20);
    const start = T0 + 2 * BIT;
    [...frame(0xa7)].forEach((level, n) => chip.edge('RxD', Number(level) as Level, start + n * BIT));
    expect([chip.read('SCS2', start - 1), chip.read('SCS2')]).toEqual([0, 1]);
    expect(chip.runTo(start + 153 * TICK - 1).requested()).toEqual([]);
    expect([chip.run(1).requested(), chip.read('SCDR'), chip.read('SCC3')]).toEqual([
      ['SCI_RECEIVE'],
      0xa7,
      0x80,
    ]);
    expect(chip.steps).toBe(12);
  });

  it('keeps SCRF unless SCS1 is read before SCDR, outside a break', () => {
    const chip = play(enabled(RE), frame(0x31));
    expect([chip.read('SCDR'), receiverFlags(chip)]).toEqual([0x31, SCRF]);
    expect([chip.setBreak(true).read('SCDR'), chip.peek('SCS1') & SCRF]).toEqual([0x31, SCRF]);
    expect([chip.setBreak(false).read('SCDR'), receiverFlags(chip)]).toEqual([0x31, 0]);
  });

  it('keeps the first byte in an overrun', () => {
    const chip = play(enabled(RE).write('SCC3', OR), frame(1) + frame(2));
    expect([receiverFlags(chip), chip.requested(), chip.read('SCDR')]).toEqual([SCRF | OR, ['SCI_ERROR'], 1]);
  });

  it('keeps an overrun that falls between the two reads (figure 13-12)', () => {
    const chip = play(enabled(RE), frame(1));
    chip.read('SCS1');
    expect([play(chip, frame(2)).read('SCDR'), receiverFlags(chip)]).toEqual([1, OR]);
  });

  it('takes a break as a framing error, with BKF until SCS2 and SCDR are read', () => {
    const chip = play(enabled(RE), '0'.repeat(10));
    expect([receiverFlags(chip), chip.read('SCDR'), receiverFlags(chip)]).toEqual([SCRF | FE, 0, 0]);
    expect([chip.read('SCS2') & 2, chip.read('SCDR'), chip.read('SCS2') & 2]).toEqual([2, 0, 0]);
  });

  it.each([
    [0x02, frame(0x81), 0],
    [0x02, frame(0x01), PE],
    [0x13, frame(0x103, 9), 0],
    [0x13, frame(0x003, 9), PE],
    [0x00, '0100000000', FE],
  ])('with SCC1 = %i checks the frame %s', (scc1, levels, errors) => {
    expect(receiverFlags(play(enabled(RE, scc1), levels))).toBe(SCRF | errors);
  });

  it.each([
    ['one of RT3, RT5 and RT7', [5], SCRF | NF, 0xff],
    ['two of them', [3, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16], 0, 0],
    ['RT4 of the start bit', [4], SCRF, 0xff],
    ['RT9 of the start bit', [9], SCRF | NF, 0xff],
    ['RT8 of a data bit', [24], SCRF | NF, 0xff],
    ['RT9 and RT10 of a data bit', [25, 26], SCRF | NF, 0xfe],
    ['RT7 and RT11 of a data bit', [23, 27], SCRF, 0xff],
    ['RT8 and RT10 of the stop bit', [152, 154], SCRF | NF | FE, 0xff],
  ])('meets noise on %s as tables 13-1 to 13-3 say', (_, flipped, flags, byte) => {
    const chip = play(enabled(RE), sampled(frame(0xff), flipped), TICK).run(BIT / 2);
    expect([receiverFlags(chip), chip.read('SCDR')]).toEqual([flags, byte]);
  });

  it('takes every byte from a sender that is 3 % off, and realigns on falling edges', () => {
    for (const error of [0.97, 1.03]) {
      const chip = enabled(RE);
      for (let byte = 0; byte < 256; byte++) {
        expect([receiverFlags(play(chip, frame(byte), BIT * error)), chip.read('SCDR')]).toEqual([
          SCRF,
          byte,
        ]);
      }
    }
    for (const error of [0.9, 1.1]) {
      expect(
        play(enabled(RE), frame(0x55), BIT * error)
          .run(BIT)
          .read('SCDR'),
      ).toBe(0x55);
    }
  });

  it.each([
    [0x00, 1],
    [0x04, 10],
  ])('with SCC1 = %i sets IDLE %i bits after $FF, and never without a character', (scc1, bits) => {
    const chip = enabled(RE, scc1).run(50 * BIT);
    expect(receiverFlags(chip)).toBe(0);
    const end = play(chip, frame(0xff)).now + bits * BIT;
    expect([chip.peek('SCS1', end - TICK - 1) & IDLE, chip.peek('SCS2')]).toEqual([0, 1]);
    expect([chip.peek('SCS1', end - TICK) & IDLE, chip.peek('SCS2')]).toEqual([IDLE, 0]);
  });

  it('wakes on an address mark, and receives it', () => {
    const chip = play(enabled(0x20 | RE | RWU, 0x08), frame(0x12));
    expect([chip.requested(), receiverFlags(chip)]).toEqual([[], 0]);
    play(chip, frame(0x85));
    expect([chip.read('SCC2') & RWU, receiverFlags(chip), chip.read('SCC3'), chip.read('SCDR')]).toEqual([
      0,
      SCRF,
      0x80,
      0x85,
    ]);
  });

  it('wakes on an idle line, and sets no flag for it', () => {
    const chip = play(enabled(RE), frame(0x12)).write('SCC2', RE | RWU);
    expect([receiverFlags(chip), chip.read('SCDR')]).toEqual([SCRF, 0x12]);
    expect(play(chip, frame(0x34)).read('SCC2')).toBe(RE | RWU);
    expect([chip.run(11 * BIT).read('SCC2'), receiverFlags(chip)]).toEqual([RE, 0]);
  });

  it('hears the transmitter and not RxD in loop mode', () => {
    const chip = send(enabled(TE | RE, 0x80), 0x5a)
      .edge('RxD', 0, 200)
      .run(22 * BIT);
    expect([receiverFlags(chip), chip.read('SCDR')]).toEqual([SCRF, 0x5a]);
  });

  it('hears it through a wire at a rate that was set late, across a restore', () => {
    const chip = send(
      enabled(TE | RE)
        .wire('TxD', 'RxD')
        .write('SCBR', 0x12),
      0xc3,
    )
      .run(15 * 768)
      .restored();
    expect([receiverFlags(chip.run(7 * 768)), chip.read('SCDR')]).toEqual([SCRF, 0xc3]);
  });
});
