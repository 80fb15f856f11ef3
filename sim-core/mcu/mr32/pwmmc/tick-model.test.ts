import { expect, it } from 'vitest';
import type { Level } from '../../controller.ts';
import { dice, type Dice } from '../parts/testing/dice.ts';
import { pwmChip } from './testing/bench.ts';
import { TickPwmmc } from './testing/tick-model.ts';

const OUTPUTS = [1, 2, 3, 4, 5, 6];
const STATUS = ['PCTL1', 'FSR', 'FTACK', 'PCNTH', 'PCNTL'];
const REGISTERS = [
  ...STATUS,
  'PCTL2',
  'FCR',
  'PWMOUT',
  'PMODH',
  'PMODL',
  'PVAL3H',
  'PVAL4L',
  'DEADTM',
  'DISMAP',
];

/** Mostly what keeps short PWM cycles running, so that every kind of coincidence comes up. */
function randomWrite({ below, chance, pick, bits }: Dice): [string, number] {
  return pick<() => [string, number]>([
    () => ['PCTL1', bits(0xc0, 0.05) | bits(0x3c, 0.5) | bits(0x02, 0.8) | bits(0x01, 0.93)],
    () => ['PCTL1', bits(0x3c, 0.6) | 0x03],
    () => ['PCTL2', bits(0xc3, 0.2) | bits(0x3c, 0.5)],
    () => ['FCR', below(256)],
    () => ['FTACK', bits(0xff, 0.8)],
    () => ['PWMOUT', bits(0xbf, 0.5) | bits(0x40, 0.15)],
    () => ['PMODL', chance(0.003) ? 0 : 1 + below(10)],
    () => ['PMODH', chance(0.005) ? 0xf1 : 0],
    () => [`PVAL${pick(OUTPUTS)}L`, below(11)],
    () => [`PVAL${pick(OUTPUTS)}L`, below(6)],
    () => [`PVAL${pick(OUTPUTS)}H`, chance(0.15) ? pick([0x80, 0xff, 0x10, 0x7f]) : 0],
    () => ['DEADTM', below(7)],
    () => ['DISMAP', below(256)],
  ])();
}

function compare(seed: number, cycles: number) {
  const random = dice(seed);
  const { below, chance, pick, bits } = random;
  const model = new TickPwmmc();
  let chip = pwmChip();
  const faultRate = pick([0, 0.002, 0.02]);
  let cycle = 0;
  const write = (name: string, value: number) => {
    chip.write(name, value, cycle);
    model.write(name, value);
  };
  const startUp = () => [
    () => chip.configure((model.config = bits(0xf0, 0.45)), cycle),
    () => write('PMODH', 0),
    () => write('PMODL', 1 + below(8)),
    ...(chance(0.9) ? [() => write('DEADTM', below(7))] : []),
    () => {
      expect(chip.read('PCTL1', cycle - 1)).toBe(model.read('PCTL1'));
      write('PCTL1', 0x03);
    },
  ];
  let queue = startUp();

  for (cycle = 1; cycle <= cycles; cycle++) {
    const moveInputs = (levels: number[], name: string, rises: number, falls: number) =>
      levels.forEach((level, n) => {
        if (!chance(level ? falls : rises)) return;
        const [now, then] = [(1 - level) as Level, level as Level];
        if (chance(0.1))
          chip.edge(`${name}${n + 1}`, now, cycle - 0.7).edge(`${name}${n + 1}`, then, cycle - 0.2);
        else chip.edge(`${name}${n + 1}`, (levels[n] = now), cycle - pick([0, 0.01, 0.5, 0.99]));
      });
    if (queue.length === 0 && chance(0.001)) {
      chip.reset(cycle);
      model.reset();
      queue = startUp();
    } else {
      const access = queue.shift() ?? (chance(0.2) ? () => write(...randomWrite(random)) : undefined);
      moveInputs(model.faultPins, 'FAULT', faultRate, 0.2);
      moveInputs(model.sensePins, 'IS', 0.15, 0.15);
      access?.();
    }
    model.tick();
    chip.runTo(cycle);
    const ours = [
      OUTPUTS.map((n) => chip.owner(`PWM${n}`)),
      STATUS.map((name) => chip.peek(name)),
      chip.requested(),
    ];
    const theirs = [model.pins, STATUS.map((name) => model.peek(name)), model.requested()];
    if (String(ours) !== String(theirs)) expect(ours, `seed ${seed}, cycle ${cycle}`).toEqual(theirs);
    if (chance(0.3)) {
      const name = chance(0.6) ? 'PCTL1' : pick(REGISTERS);
      const [read, expected] = [chip.read(name, cycle), model.read(name)];
      if (read !== expected) expect(read, `${name}, seed ${seed}, cycle ${cycle}`).toBe(expected);
    }
    if (chance(0.002)) chip = chip.restored();
  }
  return chip.pinChanges();
}

it('equals a tick-by-tick model under random writes, fault pulses, resets and restores', () => {
  let edges = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const changes = compare(seed, 2500);
    const instants = new Set(changes.map(({ pin, cycle }) => `${pin} ${cycle}`));
    expect(instants.size, 'no pin changes twice in one bus cycle').toBe(changes.length);
    edges += changes.length;
  }
  expect(edges, 'the stimulus keeps the outputs busy').toBeGreaterThan(20_000);
});
