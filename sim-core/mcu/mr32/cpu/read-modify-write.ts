import { Cell } from './layout.ts';
import { parseInstruction, type Parsed } from './opcodes.ts';

const LDA_IMMEDIATE = 0xa6;
/** Bytes of code. */
const LONGEST = 16;

/**
 * The bits that the instruction at `writeBy` stores only because the one at `readBy` read them: all but those
 * that the code between sets or clears outright. 0 for code that is not a plain read-modify-write.
 */
export function bitsWrittenBack(cells: Uint16Array, readBy: number, writeBy: number): number {
  if (writeBy < readBy || writeBy - readBy > LONGEST) return 0;
  const peek = (address: number): number => cells[address] & Cell.Value;
  const operandOf = ({ operands: [first] }: Parsed): number | undefined => {
    if (first?.mode === 'IMM') return first.value;
    const named = first?.mode === 'DIR' || first?.mode === 'EXT';
    return named && (cells[first.value] & Cell.Device) === 0 ? peek(first.value) : undefined;
  };
  const read = parseInstruction(peek, readBy);
  const reader = read.opcode?.mnemonic;
  if (readBy === writeBy)
    return reader === 'BSET' || reader === 'BCLR' ? 0xff ^ (1 << ((read.code >> 1) & 7)) : 0;

  let copied: number;
  if (reader === 'LDA') copied = 0xff;
  else if (reader === 'ORA' && peek(readBy - 2) === LDA_IMMEDIATE) copied = 0xff ^ peek(readBy - 1);
  else return 0;
  for (let address = readBy + read.length; address <= writeBy;) {
    const parsed = parseInstruction(peek, address);
    const mnemonic = parsed.opcode?.mnemonic;
    if (address === writeBy) return mnemonic === 'STA' ? copied : 0;
    const operand = operandOf(parsed);
    if (operand === undefined || (mnemonic !== 'ORA' && mnemonic !== 'AND')) return 0;
    copied &= mnemonic === 'ORA' ? ~operand : operand;
    address += parsed.length;
  }
  return 0;
}
