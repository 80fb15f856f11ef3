import { describe, expect, test, vi } from 'vitest';
import type { Level } from '../controller.ts';
import type { Firmware } from '../../firmware/firmware.ts';
import { uniform } from '../../base/random.ts';
import { Cpu } from './cpu/cpu.ts';
import { OPCODES } from './cpu/opcodes.ts';
import { assemble } from './testing/assemble.ts';
import { NO_COP, PLL_8MHZ, TestBoard, us } from './testing/test-board.ts';

const INPUTS = ['IRQ', 'PTA0', 'PTA5', 'FAULT1', 'FAULT3', 'IS1', 'TCH0A', 'TCLKA', 'RxD', 'SS', 'SPSCK'];

function randomSource(seed: number) {
  let index = 0;
  return (below: number) => Math.floor(uniform(seed, 0, index++) * below);
}

function randomBytes(seed: number): Firmware {
  const random = randomSource(seed);
  const fill = (length: number) => Uint8Array.from({ length }, () => random(256));
  const vectors = fill(46).map((byte, place) => (place % 2 || seed % 4 === 0 ? byte : byte | 0x80));
  return {
    ...assemble(''),
    segments: [
      { address: 0x8000, bytes: fill(0x7e00) },
      { address: 0xffd2, bytes: vectors },
    ],
  };
}

/** Legal instructions that mostly work on the registers, so that every module is put through odd states. */
function randomProgram(seed: number): Firmware {
  const random = randomSource(seed);
  const straight = [...OPCODES].filter(
    ([code, { mnemonic }]) => code < 0x100 && !/^(J|RT|BSR|ST[O]|SWI|TXS|RSP|WAIT)/.test(mnemonic),
  );
  const statements = Array.from({ length: 150 }, () => {
    if (random(2)) return `mov #${random(256)},${random(0x60)}`;
    if (random(40) === 0) return `lda #${random(256)} | sta ${0xfe00 + random(16)}`;
    const [code, { modes, length }] = straight[random(straight.length)];
    const bytes = [code, ...Array.from({ length: length - 1 }, () => random(0x90))];
    return `fcb ${(modes.at(-1) === 'REL' ? bytes.with(-1, 0) : bytes).join(',')}`;
  });
  const idle = ['wait', 'ldx #200 | pause: dbnzx pause', 'poll: sta COPCTL | brclr 5,PTA,poll'][seed % 3];
  const vectors = new Array(22).fill('handler').join(',');
  return assemble(
    `top: ${statements.join('|')} | ${idle} | jmp top | handler: lda 1,sp | ora #8 | sta 1,sp | rti | org $FFD2 | fdb ${vectors}`,
  );
}

/** A board on which inputs change, the supply dips and values are written, all at random times. */
function stirred(firmware: Firmware, seed: number, duration: number, shortcuts = true) {
  const random = randomSource(seed + 1000);
  const board = new TestBoard(firmware, { shortcuts, crystal: seed % 2 ? 4e6 : 4.9152e6 });
  const someTime = () => (duration * random(1e6)) / 1e6;
  for (let n = 0; n < 60; n++) board.setPin(someTime(), INPUTS[random(INPUTS.length)], random(2) as Level);
  for (let n = 0; n < 6; n++) {
    const write = { address: 0x80 + random(8), bytes: [random(256), random(256)] };
    board.at(someTime(), () => board.chip.memory.write(write));
  }
  const [reset, dip] = [someTime(), someTime()];
  if (seed % 3 === 0) board.setPin(reset, 'RST', 0).setPin(reset + us(random(300) / 10), 'RST', 1);
  if (seed % 5 === 0) board.setSupply(dip, random(5)).setSupply(dip + us(50), 5);
  return board;
}

/** All that a user could see of a run. */
function outcome(board: TestBoard) {
  const { drives, events, chip } = board;
  const registers = chip.registers.list.map(({ name }) => board.register(name));
  return {
    drives,
    events,
    registers,
    ram: board.bytes(0x60, 768),
    cpu: chip.debug.cpuRegisters(),
    profile: chip.profile(),
  };
}

const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed + 1);

describe.each([
  ['random bytes', randomBytes],
  ['a random program', randomProgram],
])('%s', (_, make) => {
  const duration = 0.015;

  test.each(seeds(8))('runs alike however it is run and looked at (seed %i)', (seed) => {
    const firmware = make(seed);
    const random = randomSource(seed + 2000);
    const fresh = (shortcuts?: boolean) => stirred(firmware, seed, duration, shortcuts);
    const plain = fresh().run(duration);
    const expected = JSON.stringify(outcome(plain));
    const expectSame = (board: TestBoard) => {
      if (JSON.stringify(outcome(board)) !== expected) expect(outcome(board)).toEqual(outcome(plain));
    };
    expect(plain.chip.time).toBeGreaterThanOrEqual(duration);
    expect(plain.chip.time).toBeLessThan(duration + us(20));

    expectSame(fresh(false).run(duration));

    const rewound = fresh();
    for (let time = 0; time < duration; time += us(random(1500))) {
      const back = rewound.run(time).save();
      rewound.run(time + us(random(500)));
      back();
    }
    expectSame(rewound.run(duration));

    const inspected = fresh();
    const { debug, memory } = inspected.chip;
    for (let time = 0; time < duration; time += us(37.1)) inspected.at(time, () => inspected.bytes(0, 0x60));
    for (const address of [0x20, 0x80, 0x84, 0xfc]) memory.watch(address, 2, () => {});
    const addresses = [plain.chip.debug.pc, ...Array.from({ length: 20 }, () => 0x8000 + random(400))];
    debug.setBreakpoints({ addresses, writes: [{ address: 0x7e, size: 4 }] });
    for (let runs = 0; inspected.chip.time < duration || debug.halt; runs++) {
      if (runs % 3 === 0) debug.stepUntil(() => random(20) === 0);
      if (runs % 500 === 0) inspected.chip.explainIdle();
      inspected.run(duration);
    }
    expectSame(inspected);
  });
});

describe('idle loops', () => {
  const tick = 'tick: inc $80 | com PTB | bclr 7,TASC | rti | org $FFE4 | fdb tick';
  const setUp = `clr $80 | clr $81 | mov #1,DDRB | ${PLL_8MHZ} | ldhx #40000 | sthx TAMOD | mov #$40,TASC | cli`;

  function runCounted(loop: string, shortcuts: boolean) {
    const board = new TestBoard(`${setUp} | loop: ${loop} | bra loop | service: sta COPCTL | rts | ${tick}`, {
      shortcuts,
    });
    board.setPin(0.0503, 'PTA5', 1).setPin(0.0504, 'PTA5', 0);
    let executed = 0;
    const { run } = Cpu.prototype;
    const spy = vi.spyOn(Cpu.prototype, 'run').mockImplementation(function (this: Cpu, cycles) {
      const from = this.cycle;
      const finished = run.call(this, cycles);
      executed += this.cycle - from;
      return finished;
    });
    board.run(0.15);
    spy.mockRestore();
    return { result: outcome(board), share: executed / board.chip.profile().busCycles };
  }

  test.each([
    ['an empty loop, which the COP ends', 'nop', true],
    ['servicing the COP through a call', 'bsr service', true],
    ['polling a flag', 'sta COPCTL | lda $80 | cmp $81 | beq loop | sta $81 | com PTB', true],
    [
      'polling a pin, until the COP bites after it',
      'sta COPCTL | brclr 5,PTA,loop | com PTB | stay: bra stay',
      true,
    ],
    ['a loop that counts', 'sta COPCTL | inc $81', false],
    ['polling the timer', 'sta COPCTL | lda TACNTL | and #0', false],
  ])('%s gives the same with and without shortcuts', (_, loop, skipped) => {
    const [fast, slow] = [runCounted(loop, true), runCounted(loop, false)];
    expect(fast.result).toEqual(slow.result);
    expect([fast.share < 0.3, slow.share > 0.95]).toEqual([skipped, true]);
  });
});

test('a saved state shares nothing with the chip, and suits another of its kind', () => {
  const source = `${NO_COP} | ${PLL_8MHZ} | clr $80 | mov #1,DDRA | loop: inc $80 | mov $80,PTA | bra loop`;
  const [first, second] = [new TestBoard(source).run(0.002), new TestBoard(source).run(0.001)];
  const state = first.chip.save();
  const copy = structuredClone(state);
  second.chip.restore(state);
  expect(second.run(0.003).drives.slice(-50)).toEqual(first.run(0.003).drives.slice(-50));
  expect(state).toEqual(copy);
});
