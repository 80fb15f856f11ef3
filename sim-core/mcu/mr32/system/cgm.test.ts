import { expect, test } from 'vitest';
import { NO_COP, PLL_8MHZ, START, TestBoard, us } from '../testing/test-board.ts';

const run = (source: string, crystal = 4e6, time = 0.01) =>
  new TestBoard(`${source} | end: bra end`, { crystal }).run(time);
const select = (ppg: number) => PLL_8MHZ.replace('$87', String(ppg));

test('reset values', () => {
  const board = run('nop');
  expect(['PCTL', 'PBWC', 'PPG'].map((name) => board.register(name))).toEqual([0x2f, 0x00, 0x66]);
});

test.each([
  [4e6, 0x87, 8e6],
  [4.9152e6, 0x66, 7.3728e6],
  [8e6, 0x47, 8e6],
  [4.9152e6, 0x01, 1.2288e6],
])('a crystal of %d Hz with PPG = %d gives a bus of %d Hz', (crystal, ppg, bus) => {
  const board = run(`${select(ppg)} | mov #1,DDRA | bset 0,PTA | bclr 0,PTA`, crystal);
  const [rise, fall] = board.drives.slice(-2);
  expect(board.chip.profile().busFrequency).toBe(bus);
  expect((fall.time - rise.time) * bus).toBeCloseTo(4, 6);
  expect(board.events).toEqual([]);
});

// Rows are PLLON and BCS before the write, columns what is written (4.3.3, 4.5.1).
test.each([
  ['clr PCTL', [0x00, 0x00, 0x20, 0x20]],
  ['nop', [0x00, 0x00, 0x20, 0x30]],
  ['bset 4,PCTL', [0x20, 0x30, 0x20, 0x30]],
])('after %s, one write cannot change both PLLON and BCS', (before, outcomes) => {
  const after = (value: number) => run(`${before} | mov #${value},PCTL`).register('PCTL') & 0x30;
  expect([0x00, 0x10, 0x20, 0x30].map(after)).toEqual(outcomes);
});

test('with a range of 0 the PLL cannot be selected', () => {
  expect(run('clr PCTL | mov #$80,PPG | bset 5,PCTL | bset 4,PCTL').register('PCTL')).toBe(0x2f);
});

test('ACQ comes 384 crystal cycles after PLLON and LOCK 1536, which interrupts', () => {
  const board = new TestBoard(`
    clr PCTL | mov #$87,PPG | mov #$80,PBWC | mov #$A0,PCTL | cli | end: bra end
    pll: mov PCTL,$80 | mov PCTL,$81 | rti | org $FFF8 | fdb pll`);
  const on = START + 14;
  const seen: number[] = [];
  const pbwc = board.chip.registers.list.find(({ name }) => name === 'PBWC')!;
  for (const after of [95.9, 96.1, 383.9, 384.1]) {
    board.at(us(on + after), () => seen.push(board.chip.registers.peek(pbwc, us(on + after))));
  }
  board.run(0.002);
  expect(seen).toEqual([0x80, 0xa0, 0xa0, 0xe0]);
  expect(board.bytes(0x80, 2)).toEqual([0xef, 0xaf]);
});

test("without AUTO there is no LOCK and no PLLIE, and ACQ is the firmware's", () => {
  const board = run('mov #$A0,PCTL | mov #$20,PBWC');
  expect([board.register('PCTL'), board.register('PBWC')]).toEqual([0x2f, 0x20]);
});

test('the crystal-loss test clears itself, and works only on the PLL', () => {
  const board = run(`bset 4,PBWC | mov PBWC,$80 | ${PLL_8MHZ} | bset 4,PBWC | mov PBWC,$81`);
  expect([board.byte(0x80), board.byte(0x81), board.register('PBWC')].map((value) => value & 0x10)).toEqual([
    0, 0x10, 0,
  ]);
});

test('selecting the PLL stops the bus for three cycles of the crystal and three of the VCO', () => {
  const board = run(`${PLL_8MHZ.replace('bset 4,PCTL', '')} | mov #1,DDRA | mov #$30,PCTL | mov #1,PTA`);
  const [[before], [after]] = board.edges('PTA0');
  expect(after - before).toBeCloseTo(4 + 3 / 4 + 3 / 32 + 4 / 8, 6);
});

test.each([
  ['mov #$87,PPG', ['ppg-while-pll-on']],
  [select(0x97), ['bus-clock-range']],
  [select(0x85), ['pll-range']],
  ['clr PCTL | mov #$87,PPG | bset 5,PCTL | bset 4,PCTL', ['pll-not-locked']],
])('%s is reported', (source, codes) => {
  expect(run(source).warnings()).toEqual(codes);
});

test('a VCO that is out of its range never locks', () => {
  const board = run(select(0x81));
  expect(board.register('PBWC')).toBe(0x80);
  expect(board.chip.explainIdle()).toMatch(/waiting at \$800. for LOCK in PBWC to set, but PPG = \$81/);
});

test('an edge after an hour is still the nearest number to its true time', () => {
  // The outputs follow an IRQ edge, which is given exactly on a bus cycle, by a fixed count of cycles.
  const board = new TestBoard(`
    ${NO_COP} | ${PLL_8MHZ} | mov #1,DDRA | sleep: wait | bra sleep
    irq: com PTA | rti | org $FFFA | fdb irq`).run(0.002);
  const ticks = Math.round(board.drives.at(-1)!.time * 32e6) + 3600 * 32e6;
  board.setPin(ticks / 32e6, 'IRQ', 0).run(3601);
  expect(board.drives.at(-1)).toEqual({ pin: 'PTA0', level: 1, time: (ticks + 4 * (1 + 9 + 3)) / 32e6 });
});
