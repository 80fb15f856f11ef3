import type { DebugPort } from '../../mcu/debug-port.ts';
import type { Firmware } from '../../firmware/firmware.ts';
import { lineAt } from '../../firmware/source-lines.ts';

export type Step = 'into' | 'over' | 'out' | 'instruction';

/**
 * Tells, after each instruction, whether a step from here is over. Steps go by source lines, and by
 * instructions where there are none. All but `instruction` run through the interrupts that come meanwhile.
 */
export function endOfStep(step: Step, debug: DebugPort, firmware: Pick<Firmware, 'lines'>): () => boolean {
  if (step === 'instruction') return () => true;
  const { pc: startPc, interruptDepth } = debug;
  const startLine = lineAt(firmware, startPc);
  // Compiled code moves the stack pointer at will, so a call is followed from its own instruction.
  let { flow } = debug.disassemble(startPc);
  let { pc, stackPointer } = debug;
  let interrupted = false;

  return () => {
    if (debug.interruptDepth < interruptDepth) return true;
    if (debug.interruptDepth > interruptDepth) {
      interrupted = true;
      return false;
    }
    const untouched = interrupted && debug.pc === pc;
    interrupted = false;
    if (untouched || (step !== 'into' && flow === 'call' && debug.stackPointer < stackPointer)) return false;
    const returned = flow === 'return';
    ({ pc, stackPointer } = debug);
    ({ flow } = debug.disassemble(pc));
    if (step === 'out') return returned;
    if (!startLine) return true;
    const line = lineAt(firmware, pc);
    // Library routines have no lines, and are run through.
    if (!line) return returned && step === 'over';
    return line.line !== startLine.line || line.file !== startLine.file;
  };
}
