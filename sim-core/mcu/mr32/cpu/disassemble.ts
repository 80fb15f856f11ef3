import type { Instruction } from '../../debug-port.ts';
import { hexByte, hexWord } from '../device/hex.ts';
import { fixedTarget } from './decode.ts';
import { parseInstruction, signed, type Operand } from './opcodes.ts';

/** The name of what is at an address, if it has one. */
export type Namer = (address: number) => string | undefined;

function operandText({ mode, value }: Operand, mnemonic: string, name: Namer): string {
  switch (mode) {
    case 'IMM':
      return mnemonic.startsWith('AI') ? `#${signed(value)}` : `#${hexByte(value)}`;
    case 'IMM16':
      return `#${hexWord(value)}`;
    case 'DIR':
      return name(value) ?? hexByte(value);
    case 'EXT':
    case 'REL':
      return name(value) ?? hexWord(value);
    case 'IX':
      return ',X';
    case 'IX+':
      return 'X+';
    case 'IX1':
    case 'IX1+':
      return `${value},X${mode.slice(3)}`;
    case 'IX2':
      return `${hexWord(value)},X`;
    case 'SP1':
    case 'SP2':
      return `${value},SP`;
  }
}

/** In the data sheet's syntax. An illegal opcode comes out as one byte of data. */
export function disassemble(peek: (address: number) => number, address: number, name: Namer): Instruction {
  const parsed = parseInstruction(peek, address);
  const { code, opcode, operands, length } = parsed;
  if (!opcode)
    return { address, bytes: [peek(address)], text: `FCB ${hexByte(peek(address))}`, flow: 'plain' };
  const { mnemonic } = opcode;
  const texts = operands.map((operand) => operandText(operand, mnemonic, name));
  if (code < 0x20) texts.unshift(String((code >> 1) & 7));
  const target = fixedTarget(parsed);
  return {
    address,
    bytes: Array.from({ length }, (_, offset) => peek((address + offset) & 0xffff)),
    text: `${mnemonic} ${texts.join(',')}`.trim(),
    flow: ['JSR', 'BSR', 'SWI'].includes(mnemonic)
      ? 'call'
      : ['RTS', 'RTI'].includes(mnemonic)
        ? 'return'
        : 'plain',
    ...(target === undefined ? {} : { target }),
  };
}
