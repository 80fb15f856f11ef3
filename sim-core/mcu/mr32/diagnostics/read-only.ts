import { Activity, type Core } from '../core/core.ts';
import { hexByte } from '../device/hex.ts';
import { registerAt } from '../device/registers.ts';

const FAULT_FLAGS = 0x55;

const ADVICE: Record<string, string> = {
  TACNT: 'Only TRST in TASC changes the count; a compare value belongs in TACHx, and a period in TAMOD.',
  TBCNT: 'Only TRST in TBSC changes the count; a compare value belongs in TBCHx, and a period in TBMOD.',
  PCNT: 'Only clearing PWMEN in PCTL1 zeroes the count; a duty belongs in PVALx, and a period in PMOD.',
  FSR: 'A fault flag is cleared by writing 1 to its bit in FTACK.',
  ADR: 'It holds the result of the last conversion.',
  PTD: 'Port D has inputs only.',
  SCS1: 'Its flags are cleared by reading it, and then reading or writing SCDR.',
  SCS2: 'BKF is cleared by reading it, and then reading SCDR.',
  SRSR: 'Reading it clears it.',
};

/** Whether the firmware can have counted on the write. Start-up code gives 0 or the reset value to every register. */
function isLost(name: string, value: number, held: number): boolean {
  if (name === 'FSR' && held & FAULT_FLAGS) return true;
  return value !== held && (value !== 0 || name.endsWith('CNT'));
}

/** `held` is what the register reads as. */
export function reportReadOnlyWrite(
  core: Core,
  address: number,
  value: number,
  held: number,
  cycle: number,
): void {
  const byte = registerAt(address)?.name;
  if (byte === undefined || core.activity === Activity.InMonitor) return;
  const name = byte in ADVICE ? byte : byte.slice(0, -1);
  const code = `read-only-${name.toLowerCase()}`;
  if (core.hasWarned(code)) return;
  const ignored = `${byte} is read-only: the write of ${hexByte(value)} was ignored.`;
  if (isLost(name, value, held)) core.warn(code, `${ignored} ${ADVICE[name]}`, cycle);
  else core.note(code, ignored, cycle);
}
