// The CPU08 opcode map (data sheet, tables 7-1 and 7-2).

/** IX is H:X and SP the stack pointer, with an offset of that many bytes. A plus increments H:X after use. */
export type Mode = keyof typeof OPERAND_BYTES;

// prettier-ignore
export const OPERAND_BYTES = {
  IMM: 1, IMM16: 2, DIR: 1, EXT: 2, REL: 1, IX: 0, IX1: 1, IX2: 2, 'IX+': 0, 'IX1+': 1, SP1: 1, SP2: 2,
};

export interface Opcode {
  mnemonic: string;
  /** In the order of their bytes. */
  modes: Mode[];
  /** One letter per bus cycle: program fetch, read, write, s for a push, u for a pull, vector and dummy. */
  bus: string;
  length: number;
}

const PREFIX = 0x9e;
export const OPCODES = new Map<number, Opcode>();

function define(code: number, mnemonic: string, bus: string, ...modes: Mode[]): void {
  const length = modes.reduce((sum, mode) => sum + OPERAND_BYTES[mode], code > 0xff ? 2 : 1);
  OPCODES.set(code, { mnemonic, modes, bus, length });
}

/** Consecutive opcodes; a dash is one that does not follow the pattern. */
function row(first: number, mnemonics: string, each: (code: number, mnemonic: string) => void): void {
  mnemonics.split(' ').forEach((mnemonic, place) => mnemonic !== '-' && each(first + place, mnemonic));
}

/** Stack-relative forms are the indexed ones behind a prefix, which costs one more fetch. */
function defineIndexed(code: number, mnemonic: string, bus: string, mode: Mode, ...rest: Mode[]): void {
  define(code, mnemonic, bus, mode, ...rest);
  define((PREFIX << 8) | code, mnemonic, `p${bus}`, mode === 'IX2' ? 'SP2' : 'SP1', ...rest);
}

for (let code = 0; code < 16; code++) {
  define(code, code & 1 ? 'BRCLR' : 'BRSET', 'prpdp', 'DIR', 'REL');
  define(0x10 + code, code & 1 ? 'BCLR' : 'BSET', 'prwp', 'DIR');
}

const branch = (code: number, mnemonic: string): void => define(code, mnemonic, 'pdp', 'REL');
row(0x20, 'BRA BRN BHI BLS BCC BCS BNE BEQ BHCC BHCS BPL BMI BMC BMS BIL BIH', branch);
row(0x90, 'BGE BLT BGT BLE', branch);

row(0, 'NEG - - COM LSR - ROR ASR LSL ROL DEC - INC TST - CLR', (column, mnemonic) => {
  const access = { TST: 'r', CLR: 'w' }[mnemonic] ?? 'rw';
  define(0x30 + column, mnemonic, `p${access}p`, 'DIR');
  define(0x40 + column, `${mnemonic}A`, 'p');
  define(0x50 + column, `${mnemonic}X`, 'p');
  defineIndexed(0x60 + column, mnemonic, `pp${access}`, 'IX1');
  define(0x70 + column, mnemonic, `p${access}`, 'IX');
});

row(0, 'SUB CMP SBC CPX AND BIT LDA STA EOR ADC ORA ADD - - LDX STX', (column, mnemonic) => {
  const access = mnemonic.startsWith('ST') ? 'w' : 'r';
  if (access === 'r') define(0xa0 + column, mnemonic, 'pp', 'IMM');
  define(0xb0 + column, mnemonic, `p${access}p`, 'DIR');
  define(0xc0 + column, mnemonic, `pp${access}p`, 'EXT');
  defineIndexed(0xd0 + column, mnemonic, `ppp${access}`, 'IX2');
  defineIndexed(0xe0 + column, mnemonic, `pp${access}`, 'IX1');
  define(0xf0 + column, mnemonic, `p${access}`, 'IX');
});

for (const [code, mode, fetches, ending] of [
  [0xbc, 'DIR', 'p', 'p'],
  [0xcc, 'EXT', 'pp', 'p'],
  [0xdc, 'IX2', 'pp', 'dp'],
  [0xec, 'IX1', 'p', 'dp'],
  [0xfc, 'IX', 'p', 'p'],
] as const) {
  define(code, 'JMP', fetches + ending, mode);
  define(code + 1, 'JSR', `${fetches}ss${ending}`, mode);
}
define(0xad, 'BSR', 'pssp', 'REL');

define(0x31, 'CBEQ', 'pprdp', 'DIR', 'REL');
define(0x41, 'CBEQA', 'ppdp', 'IMM', 'REL');
define(0x51, 'CBEQX', 'ppdp', 'IMM', 'REL');
defineIndexed(0x61, 'CBEQ', 'pprdp', 'IX1+', 'REL');
define(0x71, 'CBEQ', 'prdp', 'IX+', 'REL');
define(0x3b, 'DBNZ', 'pprwp', 'DIR', 'REL');
branch(0x4b, 'DBNZA');
branch(0x5b, 'DBNZX');
defineIndexed(0x6b, 'DBNZ', 'pprwp', 'IX1', 'REL');
define(0x7b, 'DBNZ', 'prwp', 'IX', 'REL');

define(0x4e, 'MOV', 'prpwp', 'DIR', 'DIR');
define(0x5e, 'MOV', 'prwp', 'DIR', 'IX+');
define(0x6e, 'MOV', 'ppwp', 'IMM', 'DIR');
define(0x7e, 'MOV', 'prwp', 'IX+', 'DIR');
define(0x35, 'STHX', 'pwwp', 'DIR');
define(0x45, 'LDHX', 'ppp', 'IMM16');
define(0x55, 'LDHX', 'prrp', 'DIR');
define(0x65, 'CPHX', 'ppp', 'IMM16');
define(0x75, 'CPHX', 'prrp', 'DIR');
define(0xa7, 'AIS', 'pp', 'IMM');
define(0xaf, 'AIX', 'pp', 'IMM');

define(0x42, 'MUL', 'ppddd');
define(0x52, 'DIV', 'pdpdddd');
define(0x62, 'NSA', 'ppd');
define(0x72, 'DAA', 'pp');
define(0x80, 'RTI', 'puuuuup');
define(0x81, 'RTS', 'puup');
define(0x83, 'SWI', 'psssssvvp');
define(0x84, 'TAP', 'pd');
row(0x86, 'PULA PSHA PULX PSHX PULH PSHH', (code, name) => define(code, name, code & 1 ? 'ps' : 'pu'));
row(0x94, 'TXS TSX', (code, name) => define(code, name, 'pp'));
row(0x9a, 'CLI SEI', (code, name) => define(code, name, 'pd'));
row(0x85, 'TPA - - - - - - CLRH - STOP WAIT', (code, name) => define(code, name, 'p'));
row(0x97, 'TAX CLC SEC - - RSP NOP - TXA', (code, name) => define(code, name, 'p'));

export interface Operand {
  mode: Mode;
  /** Where its bytes stand. */
  at: number;
  /** As encoded, but for REL, where it is the address branched to. */
  value: number;
}

export interface Parsed {
  code: number;
  /** Undefined for an illegal opcode. */
  opcode: Opcode | undefined;
  operands: Operand[];
  length: number;
}

export const signed = (byte: number): number => (byte << 24) >> 24;

export function parseInstruction(peek: (address: number) => number, address: number): Parsed {
  const byte = (offset: number): number => peek((address + offset) & 0xffff);
  const prefixed = byte(0) === PREFIX;
  const code = prefixed ? (PREFIX << 8) | byte(1) : byte(0);
  const opcode = OPCODES.get(code);
  let length = prefixed ? 2 : 1;
  const operands = (opcode?.modes ?? []).map((mode) => {
    const at = (address + length) & 0xffff;
    let value = 0;
    for (let n = 0; n < OPERAND_BYTES[mode]; n++) value = (value << 8) | byte(length++);
    return { mode, at, value: mode === 'REL' ? (address + length + signed(value)) & 0xffff : value };
  });
  return { code, opcode, operands, length };
}
