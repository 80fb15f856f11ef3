import type { Firmware } from '../../../firmware/firmware.ts';
import { OPCODES, OPERAND_BYTES, type Mode } from '../cpu/opcodes.ts';
import { REGISTERS } from '../device/registers.ts';

// A small assembler for tests. Statements are parted by new lines or by `|`, and may have a `label:`.
// Besides instructions there are `org`, `fcb` and `fdb`. Code starts at $8000, and so does the reset vector
// unless the source gives one. Registers are known by name. A label is always taken as a 16-bit address.

export interface Assembled extends Firmware {
  labels: Record<string, number>;
}

const NAMED = Object.fromEntries(REGISTERS.map(({ name, address }) => [name, address]));

function evaluate(text: string, labels: Record<string, number>, final: boolean): number {
  return text.split(/(?=[+-])/).reduce((sum, term) => {
    const [, sign, word] = /^([+-]?)(.*)$/.exec(term)!;
    const value = /^[$\d]/.test(word) ? Number(word.replace('$', '0x')) : (NAMED[word] ?? labels[word]);
    if (value === undefined && final) throw new Error(`Unknown name "${word}"`);
    return sign === '-' ? sum - value : sum + value;
  }, 0);
}

/** The modes that an operand can be encoded in, shortest first, and its expression. */
function parseOperand(text: string): [Mode[], string] {
  if (text.startsWith('#')) return [['IMM', 'IMM16'], text.slice(1)];
  const [, offset = text, base] = /^(.*)@(x\+|x|sp)$/i.exec(text) ?? [];
  if (offset === '') return [[base.toUpperCase() === 'X' ? 'IX' : 'IX+'], '0'];
  const short = evaluate(offset, {}, false) < 0x100;
  const modes = { '': ['DIR', 'EXT', 'REL'], X: ['IX1', 'IX2'], 'X+': ['IX1+'], SP: ['SP1', 'SP2'] }[
    base?.toUpperCase() ?? ''
  ];
  return [(modes as Mode[]).slice(short ? 0 : 1), offset];
}

function encode(mnemonic: string, text: string, address: number, value: (text: string) => number): number[] {
  const texts =
    mnemonic === 'MOV'
      ? text.replace(/x\+/i, '@x+')
      : text.replace(/^x\+/i, ',x+').replace(/,(x\+|x|sp)(?=,|$)/i, '@$1');
  const written = texts === '' ? [] : texts.split(',');
  const bit = /^(BSET|BCLR|BRSET|BRCLR)$/.test(mnemonic) ? Number(written.shift()) : undefined;
  const operands = written.map(parseOperand);
  const [match] = [...OPCODES]
    .filter(
      ([code, opcode]) => opcode.mnemonic === mnemonic && (bit === undefined || ((code >> 1) & 7) === bit),
    )
    .filter(
      ([, { modes }]) =>
        modes.length === operands.length && modes.every((mode, n) => operands[n][0].includes(mode)),
    )
    .sort(([, a], [, b]) => a.length - b.length);
  if (!match) throw new Error(`Cannot assemble "${mnemonic} ${text}"`);
  const [code, { modes, length }] = match;
  const bytes = modes.flatMap((mode, n) => {
    const number = value(operands[n][1]) - (mode === 'REL' ? address + length : 0);
    if (mode === 'REL' && (number < -128 || number > 127)) throw new Error(`"${text}" is out of reach`);
    return [number >> 8, number].slice(2 - OPERAND_BYTES[mode]);
  });
  return [...(code > 0xff ? [code >> 8] : []), code, ...bytes];
}

export function assemble(source: string): Assembled {
  const labels: Record<string, number> = {};
  const memory = new Map<number, number>();
  for (const final of [false, true]) {
    const value = (text: string) => evaluate(text.trim(), labels, final);
    memory.set(0xfffe, 0x80).set(0xffff, 0x00);
    let address = 0x8000;
    for (const statement of source.split(/[\n|]/)) {
      const [, label, word, rest] = /^\s*(?:(\w+):)?\s*(\w*)\s*(.*?)\s*$/.exec(statement)!;
      if (label) labels[label] = address;
      let bytes: number[] = [];
      if (word === 'org') address = value(rest);
      else if (word === 'fcb') bytes = rest.split(',').map(value);
      else if (word === 'fdb') bytes = rest.split(',').flatMap((text) => [value(text) >> 8, value(text)]);
      else if (word) bytes = encode(word.toUpperCase(), rest, address, value);
      for (const byte of bytes) memory.set(address++, byte & 0xff);
    }
  }
  const runs: { address: number; bytes: number[] }[] = [];
  for (const [address, byte] of [...memory].sort(([a], [b]) => a - b)) {
    const last = runs.at(-1);
    if (last && last.address + last.bytes.length === address) last.bytes.push(byte);
    else runs.push({ address, bytes: [byte] });
  }
  return {
    files: ['test.s19'],
    hash: '',
    segments: runs.map(({ address, bytes }) => ({ address, bytes: Uint8Array.from(bytes) })),
    byteOrder: 'big',
    variables: [],
    functions: 'main' in labels ? [{ name: 'main', start: labels.main, end: labels.main + 1 }] : [],
    lines: [],
    warnings: [],
    labels,
  };
}
