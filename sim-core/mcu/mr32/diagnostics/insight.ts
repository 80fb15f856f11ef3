import type { Firmware } from '../../../firmware/firmware.ts';
import type { MemoryWrite } from '../../controller.ts';
import { Activity, type Core } from '../core/core.ts';
import { disassemble } from '../cpu/disassemble.ts';
import { hexWord } from '../device/hex.ts';
import { ERASED } from '../device/memory-map.ts';
import { ChangedH } from './changed-h.ts';
import { Debugger } from './debugger.ts';
import { Returns } from './returns.ts';
import { StackWatch } from './stack-watch.ts';
import { variableAt } from './variable-at.ts';
import { Watches } from './watches.ts';
import { Writes } from './writes.ts';

/** What a simulator can do and silicon cannot: ways to look into the firmware and to reach into it. */
export interface Insight {
  watches: Watches;
  writes: Writes;
  stack: StackWatch;
  returns: Returns;
  changedH: ChangedH;
  debug: Debugger;
}

export function createInsight(core: Core, firmware: Firmware, presets: readonly MemoryWrite[]): Insight {
  const watches = new Watches(core);
  const changedH = new ChangedH(core, firmware);
  return {
    watches,
    writes: new Writes(core, watches, presets, firmware),
    stack: new StackWatch(core, firmware),
    returns: new Returns(core, firmware, changedH),
    changedH,
    debug: new Debugger(core, firmware),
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
