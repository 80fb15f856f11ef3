import { expect, test } from 'vitest';
import type { Level } from '../../controller.ts';
import { TestBoard } from '../testing/test-board.ts';

const BREAK = -1;
const BIT = 1 / 9600;
const CODE = [0x11, 0x22, 0x33, 0x44, 0x55, 0x66, 0x77, 0x88];
const PROGRAM = `mov #1,DDRB | end: bra end | org $FFF6 | fcb ${CODE.join(',')}`;
const STRAPS = { IRQ: 8, PTC3: 5, PTA0: 5 };

/** A host at 9600 baud on PTA0. */
class Host {
  constructor(readonly board: TestBoard) {
    board.run(0.005);
  }

  /** Sends one symbol, and returns all that comes back. */
  exchange(symbol: number): number[] {
    const { board } = this;
    const start = board.chip.time + BIT;
    const from = board.drives.length;
    const bits = symbol === BREAK ? 1 << 10 : (symbol << 1) | (3 << 9);
    for (let bit = 0; bit <= 10; bit++) board.setPin(start + bit * BIT, 'PTA0', ((bits >> bit) & 1) as Level);
    board.run(start + 50 * BIT);
    const edges = board.drives.slice(from).filter(({ pin }) => pin === 'PTA0');
    const levelAt = (time: number) => (edges.findLast((edge) => edge.time <= time)!.level === 0 ? 0 : 1);
    const heard: number[] = [];
    let free = 0;
    for (const { time, level } of edges) {
      if (level !== 0 || time < free) continue;
      // Each reply follows the frame before it after two bit times.
      expect(Math.round((time - start) / BIT)).toBe(12 * (heard.length + 1));
      const byte = [0, 1, 2, 3, 4, 5, 6, 7].reduce(
        (sum, bit) => sum | (levelAt(time + (bit + 1.5) * BIT) << bit),
        0,
      );
      heard.push(levelAt(time + 9.5 * BIT) ? byte : BREAK);
      free = time + 9.5 * BIT;
    }
    return heard;
  }

  /** Checks the echoes, and returns what follows the last. */
  send(...bytes: number[]): number[] {
    const replies = bytes.map((byte) => this.exchange(byte));
    expect(replies.map((reply, n) => (n < bytes.length - 1 ? reply : reply.slice(0, 1)))).toEqual(
      bytes.map((byte) => [byte]),
    );
    return replies.at(-1)!.slice(1);
  }

  read = (address: number) => this.send(0x4a, address >> 8, address & 0xff)[0];

  write(address: number, [first, ...rest]: number[]) {
    this.send(0x49, address >> 8, address & 0xff, first);
    for (const byte of rest) this.send(0x19, byte);
  }

  start(address: number, a = 0) {
    const [high, low] = this.send(0x0c);
    this.write((high << 8) | low, [0, 0x68, a, 0, address >> 8, address & 0xff]);
    return this.send(0x28);
  }
}

function connect(code = CODE, pins = {}, crystal = 4.9152e6) {
  const host = new Host(new TestBoard(PROGRAM, { crystal, pins: { ...STRAPS, ...pins } }));
  expect(host.send(...code)).toEqual([BREAK]);
  return host;
}

test('the right code opens the FLASH', () => {
  const host = connect();
  expect([host.read(0x60) & 0x40, host.read(0x8000)]).toEqual([0x40, 0x6e]);
  host.start(0x8000);
  expect(host.board.register('DDRB')).toBe(1);
  expect(host.board.events).toEqual([]);
});

test('a wrong code hides the FLASH, and running it resets the chip', () => {
  const host = connect(CODE.toReversed());
  expect(host.read(0x60) & 0x40).toBe(0);
  expect(new Set([0x8000, 0x8001, 0xfff6].map(host.read)).size).toBe(1);
  host.start(0x8000);
  expect(host.board.ofKind('reset')).toMatchObject([{ code: 'illegal-address' }]);
  // Only a power-on reset allows another try.
  host.send(...CODE);
  expect(host.read(0x60) & 0x40).toBe(0);
});

test('PTC2 high needs twice the crystal for the same rate', () => {
  expect(connect(CODE, { PTC2: 5 }, 9.8304e6).read(0x8001)).toBe(1);
});

test('WRITE, IWRITE, READ and IREAD', () => {
  const host = connect();
  host.write(0x100, [0x11, 0x22, 0x33]);
  expect([host.read(0x100), ...host.send(0x1a)]).toEqual([0x11, 0x22, 0x33]);
});

test('READSP and RUN start a program in RAM, whose SWI comes back with a break', () => {
  const host = connect();
  expect(host.send(0x0c)).toEqual([0x00, 0xfa]);
  // INCA, SWI
  host.write(0x100, [0x4c, 0x83]);
  expect(host.start(0x100, 41)).toEqual([BREAK]);
  expect([0xfc, 0xfe, 0xff].map(host.read)).toEqual([42, 0x01, 0x02]);
});

test('a break is echoed and abandons the command; an unknown command is only echoed', () => {
  const host = connect();
  host.send(0x4a, 0x01);
  expect(host.exchange(BREAK)).toEqual([BREAK]);
  expect(host.send(0x77)).toEqual([]);
  expect(host.read(0x8000)).toBe(0x6e);
});

test('a blank reset vector forces monitor mode, with the COP off', () => {
  const host = new Host(new TestBoard('org $FFFE | fdb $FFFF', { crystal: 9.8304e6, pins: { PTA0: 5 } }));
  host.board.run(0.1);
  expect(host.board.events).toMatchObject([{ kind: 'reset', code: 'monitor-entry' }]);
  expect(host.board.edges('PTA0')).toEqual([]);
  expect(host.board.chip.explainIdle()).toMatch(/monitor mode.*reset vector is blank/);
  expect(host.send(...new Array(8).fill(0xff))).toEqual([BREAK]);
  expect([host.read(0x60), host.read(0xfe01)]).toEqual([0x40, 0x84]);
});

test.each([{ IRQ: 5 }, { PTC3: 0 }, { PTC4: 5 }])('with %j the firmware runs', (pins) => {
  expect(new TestBoard(PROGRAM, { pins: { ...STRAPS, ...pins } }).run(0.002).register('DDRB')).toBe(1);
});

test('a jump into the ROM in user mode is reported', () => {
  expect(new TestBoard('jmp $FE10').run(0.00105).events.map(({ code }) => code)).toEqual([
    'monitor-rom',
    'illegal-address',
  ]);
});
