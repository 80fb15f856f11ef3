import type { Firmware } from '../../../firmware/firmware.ts';
import { variableAt } from '../../../firmware/variables.ts';
import type { StackDepth } from '../../instrumentation/stack-depth.ts';
import { Activity, type Core } from '../core/core.ts';
import { disassemble } from '../cpu/disassemble.ts';
import { hexWord } from '../device/hex.ts';
import { ERASED } from '../device/memory-map.ts';
import { ChangedH } from './changed-h.ts';
import { Returns } from './returns.ts';
import { StackOverrun } from './stack-overrun.ts';

/** The checks that follow the firmware through a run, for mistakes that silicon would let pass. */
export interface Diagnostics {
  stackOverrun: StackOverrun;
  returns: Returns;
  changedH: ChangedH;
}

export function createDiagnostics(core: Core, firmware: Firmware, stack: StackDepth): Diagnostics {
  const changedH = new ChangedH(core, firmware);
  return {
    stackOverrun: new StackOverrun(core, firmware, stack),
    returns: new Returns(core, firmware, changedH),
    changedH,
  };
}

/** Compilers pull bytes only to drop them, and set up bit fields by reading the byte around them. */
function isHarmless({ cpu, memory }: Core): boolean {
  const { mnemonic, address } = cpu.next;
  if (/^(PUL|BSET|BCLR)/.test(mnemonic)) return true;
  let at = address;
  const texts = Array.from({ length: 5 }, () => {
    const { text, bytes } = disassemble(
      (byte) => memory.byte(byte),
      at,
      () => undefined,
    );
    at = (at + bytes.length) & 0xffff;
    return text;
  });
  return /^LDA (\S+);((AND|ORA) \S+;)+STA \1;/.test(`${texts.join(';')};`);
}

export function warnOfUnwrittenRead(core: Core, firmware: Firmware, address: number, cycle: number): void {
  if (core.hasWarned('uninitialised-ram') || core.activity === Activity.InMonitor || isHarmless(core)) return;
  const variable = variableAt(firmware, address);
  const what = variable ? `the variable ${variable.name} (${hexWord(address)})` : hexWord(address);
  const message = `Uninitialised RAM was read: nothing has written ${what} since power-on. It reads 0 here, but anything on a real chip.`;
  core.warn('uninitialised-ram', message, cycle);
}

/** Before an instruction runs for the first time. $FF is STX ,X, which no program does four times in a row. */
export function warnOfErasedCode(core: Core, address: number): void {
  const { memory, cpu } = core;
  for (let at = address; at < address + 4; at++)
    if (!memory.isFlash(at) || memory.byte(at) !== ERASED) return;
  if (core.hasWarned('erased-flash')) return;
  const message = `The CPU went to ${hexWord(address)}, where the FLASH is erased. If a bootloader belongs there, list it under firmware.file too.`;
  core.link.runBefore(cpu.cycle);
  core.warn('erased-flash', message, cpu.cycle, cpu.currentPc);
}
