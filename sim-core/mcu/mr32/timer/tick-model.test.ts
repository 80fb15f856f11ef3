import { expect, it } from 'vitest';
import type { Level } from '../../controller.ts';
import { dice, type Dice } from '../parts/testing/dice.ts';
import { TestChip } from '../parts/testing/test-chip.ts';
import { TickTimer } from './testing/tick-model.ts';
import { Timer } from './timer.ts';

/** Mostly what keeps a short count running, so that every kind of coincidence comes up. */
function randomWrites({ below, chance, pick, bits }: Dice, n: number): [string, number][] {
  const word = (name: string, value: number): [string, number][] => {
    const bytes: [string, number][] = [
      [`${name}H`, chance(0.02) ? 1 : 0],
      [`${name}L`, value],
    ];
    return chance(0.85) ? bytes : pick([bytes.toReversed(), bytes.slice(1), bytes.slice(0, 1)]);
  };
  return pick<() => [string, number][]>([
    () => [['SC', bits(0xd8, 0.4) | bits(0x20, 0.05) | (chance(0.75) ? below(2) : pick([2, 3, 6, 7, 7]))]],
    () => [...word('MOD', below(16)), ['SC', bits(0x40, 0.5) | bits(0x10, 0.9)]],
    () => [[`SC${n}`, bits(0xde, 0.5) | bits(0x21, 0.25)]],
    () => word(`CH${n}`, below(12)),
    () => word(`CH${n}`, below(12)),
  ])();
}

function compare(letter: 'A' | 'B', seed: number, cycles: number) {
  const random = dice(seed);
  const { chance, pick } = random;
  const numbers = letter === 'A' ? [0, 1, 2, 3] : [0, 1];
  const pins = [...numbers.map((n) => `TCH${n}${letter}`), `TCLK${letter}`];
  const sources = [...numbers.map((n) => `CH${n}`), 'OVERFLOW'].map((name) => `TIM${letter}_${name}`);
  const registers = [
    'SC',
    'CNTH',
    'CNTL',
    'MODH',
    'MODL',
    ...numbers.flatMap((n) => [`SC${n}`, `CH${n}H`, `CH${n}L`]),
  ];
  const fullNames = registers.map((name) => `T${letter}${name}`);
  const model = new TickTimer(numbers.length);
  let chip = new TestChip((on) => new Timer(on, letter));
  let writes: [string, number][] = [];

  for (let cycle = 1; cycle <= cycles; cycle++) {
    model.inputs.forEach((level, n) => {
      if (!chance(0.15)) return;
      const [now, then] = [(1 - level) as Level, level as Level];
      if (chance(0.1)) chip.edge(pins[n], now, cycle - 0.7).edge(pins[n], then, cycle - 0.2);
      else chip.edge(pins[n], (model.inputs[n] = now), cycle - pick([1, 0.99, 0.5, 0.01]));
    });
    model.tick();
    if (writes.length === 0 && chance(0.1)) writes = randomWrites(random, pick(numbers));
    if (writes.length > 0 && chance(0.7)) {
      const [name, value] = writes.shift()!;
      chip.write(`T${letter}${name}`, value, cycle);
      model.write(name, value);
    } else if (chance(model.inBreak ? 0.1 : 0.002)) chip.setBreak((model.inBreak = !model.inBreak), cycle);
    else if (!model.inBreak && chance(0.001)) {
      chip.reset(cycle);
      model.reset();
    }
    chip.runTo(cycle);
    const ours = [
      pins.map((pin) => chip.owner(pin)),
      fullNames.map((name) => chip.peek(name)),
      chip.requested(),
    ];
    const requests = model.requests();
    const theirs = [
      model.owners(),
      registers.map((name) => model.peek(name)),
      sources.filter((_, n) => requests[n]),
    ];
    if (String(ours) !== String(theirs)) expect(ours, `seed ${seed}, cycle ${cycle}`).toEqual(theirs);
    if (chance(0.5)) {
      const name = pick(registers);
      const [read, expected] = [chip.read(`T${letter}${name}`, cycle), model.read(name)];
      if (read !== expected) expect(read, `${name}, seed ${seed}, cycle ${cycle}`).toBe(expected);
    }
    if (chance(0.002)) chip = chip.restored();
  }
  return chip.pinChanges().filter(({ owner }) => owner === 1).length;
}

it.each(['A', 'B'] as const)(
  'TIM%s equals a tick-by-tick model under random writes, edges, breaks and restores',
  (letter) => {
    let pulses = 0;
    for (let seed = 1; seed <= 16; seed++) pulses += compare(letter, seed, 3000);
    expect(pulses, 'the stimulus keeps the outputs busy').toBeGreaterThan(500);
  },
);
