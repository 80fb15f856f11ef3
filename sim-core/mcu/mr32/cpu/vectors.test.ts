import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { AddressSpace } from './address-space.ts';
import { Cpu } from './cpu.ts';
import { Cell, Flag } from './layout.ts';
import { OPCODES } from './opcodes.ts';

// One instruction each, with the results of ucsim and of the reference manual. CPU08_VECTORS names another file.

interface Registers {
  pc: number;
  sp: number;
  a: number;
  h: number;
  x: number;
  ccr: number;
  ram: [number, number][];
  irqPin?: number;
}

interface Vector {
  name: string;
  opcode: string;
  initial: Registers;
  final: Registers;
  writes: [number, number][];
  cycles: number;
  ignoreFlags: number;
  ignoreRegs: ('a' | 'h')[];
}

function readVectors(): Vector[] {
  const bytes = readFileSync(
    process.env.CPU08_VECTORS || new URL('fixtures/cpu08.jsonl.gz', import.meta.url),
  );
  const text = (bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes).toString();
  return text
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line) => JSON.parse(line));
}

const space = new AddressSpace();
const { cells } = space;
let writes: [number, number][] = [];
let irqPin: number | undefined;
const cpu = new Cpu(space);
cpu.bus = {
  read: (address) => cells[address] & Cell.Value,
  write: (address, value) => {
    writes.push([address, value]);
    cells[address] = (cells[address] & ~Cell.Value) | value;
  },
  irqIsHigh: () => irqPin !== 0,
};

/** With `trap`, every access takes the slow way, which logs the writes. Without, the loop does them itself. */
function run({ initial }: Vector, trap: number): void {
  cells.fill(trap);
  for (const [address, value] of initial.ram) cells[address] = trap | value;
  writes = [];
  irqPin = initial.irqPin;
  const { a, h, x, sp, pc, ccr } = initial;
  cpu.restore({
    a,
    hx: (h << 8) | x,
    sp,
    pc,
    ccr: ccr & ~Flag.I,
    mask: ccr & Flag.I,
    currentPc: 0,
    cycle: 0,
  });
  cpu.program.decode(cpu.next);
  if (!cpu.run(1)) cpu.executeRare();
  if (cpu.current.mnemonic === 'SWI') cpu.interrupt(0xfffc);
}

function outcome(vector: Vector, { pc, sp, a, h, x, ccr, ram }: Registers, cycles: number) {
  const registers: Partial<Registers> = { pc, sp, a, h, x, ccr: ccr & ~vector.ignoreFlags, ram };
  for (const name of vector.ignoreRegs) registers[name] = 0;
  return { name: vector.name, ...registers, cycles };
}

const vectors = readVectors();
const opcodes = [...new Set(vectors.map(({ opcode }) => opcode))];

test('there are 290 opcodes, and vectors to run', () => {
  expect(OPCODES.size).toBe(290);
  expect(vectors.length).toBeGreaterThan(0);
});

describe(`${vectors.length} vectors`, () => {
  test.each(opcodes)('opcode %s', (opcode) => {
    for (const vector of vectors.filter((each) => each.opcode === opcode)) {
      for (const trap of [0, Cell.Unwritten]) {
        run(vector, trap);
        const { a, hx, sp, pc, ccr, mask, cycle } = cpu;
        const ram = vector.final.ram.map(([address]): [number, number] => [
          address,
          cells[address] & Cell.Value,
        ]);
        const actual = outcome(vector, { a, h: hx >> 8, x: hx & 0xff, sp, pc, ccr: ccr | mask, ram }, cycle);
        expect(actual).toEqual(outcome(vector, vector.final, vector.cycles));
        if (trap) expect({ name: vector.name, writes }).toEqual({ name: vector.name, writes: vector.writes });
      }
    }
  });
});
