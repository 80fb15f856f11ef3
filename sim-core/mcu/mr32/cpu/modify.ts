import { Flag } from './layout.ts';

// The one-operand instructions. Each works on A, on X and on memory, so their results are tabulated once
// and the instruction loop needs three cases instead of thirty-four.

type Rule = (value: number, carry: number) => [result: number, flags: number];

const when = (condition: boolean, flag: Flag): number => (condition ? flag : 0);

function shifted(result: number, carry: number): [number, number] {
  return [result, carry | when(((result >> 7) & 1) !== carry, Flag.V)];
}

const VNZ = Flag.V | Flag.N | Flag.Z;
const VNZC = VNZ | Flag.C;

const RULES: Record<string, [changes: number, rule: Rule]> = {
  NEG: [VNZC, (value) => [-value, when(value !== 0, Flag.C) | when(value === 0x80, Flag.V)]],
  COM: [VNZC, (value) => [~value, Flag.C]],
  LSR: [VNZC, (value) => shifted(value >> 1, value & 1)],
  ROR: [VNZC, (value, carry) => shifted((carry << 7) | (value >> 1), value & 1)],
  ASR: [VNZC, (value) => shifted((value & 0x80) | (value >> 1), value & 1)],
  LSL: [VNZC, (value) => shifted(value << 1, value >> 7)],
  ROL: [VNZC, (value, carry) => shifted((value << 1) | carry, value >> 7)],
  DEC: [VNZ, (value) => [value - 1, when(value === 0x80, Flag.V)]],
  INC: [VNZ, (value) => [value + 1, when(value === 0x7f, Flag.V)]],
  TST: [VNZ, (value) => [value, 0]],
  CLR: [VNZ, () => [0, 0]],
  NSA: [0, (value) => [(value << 4) | (value >> 4), 0]],
};

const ROW = 512;

/** At `start` + 256 · carry + value: the result, with the new flags in the byte above it. */
export const MODIFIED = new Uint16Array(ROW * Object.keys(RULES).length);

export const MODIFIERS = new Map(
  Object.entries(RULES).map(([mnemonic, [changes, rule]], row) => {
    for (let input = 0; input < ROW; input++) {
      const outcome = rule(input & 0xff, input >> 8);
      const result = outcome[0] & 0xff;
      const flags = outcome[1] | when(result >= 0x80, Flag.N) | when(result === 0, Flag.Z);
      MODIFIED[row * ROW + input] = ((flags & changes) << 8) | result;
    }
    return [mnemonic, { start: row * ROW, keeps: ~changes & 0xff }];
  }),
);
