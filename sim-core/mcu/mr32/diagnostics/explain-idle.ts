import type { Firmware } from '../../../firmware/firmware.ts';
import { describeAddress } from '../../../firmware/source-lines.ts';
import { Activity, type Core } from '../core/core.ts';
import { hexWord } from '../device/hex.ts';
import { pinNumber } from '../device/pinout.ts';
import { registerAt } from '../device/registers.ts';
import { isCrash, type ResetHistory } from '../system/resets.ts';
import type { System } from '../system/system.ts';
import { findPoll, IRQ_PIN } from './trial-runs.ts';

const RST = pinNumber('RST');
/** Seconds. */
const STUCK = 0.02;
const STORM_LOAD = 0.9;
/** Resets from outside, in a row. Fewer may be presses of a button. */
const OUTSIDE_LOOP = 5;

const milliseconds = (seconds: number): string => `${Number((seconds * 1e3).toPrecision(4))} ms`;

/** Whether resets keep coming, and the next is not overdue. */
function isResetLoop({ source, inARow, time, ranFor, ranBefore }: ResetHistory, now: number): boolean {
  const longer = Math.max(ranFor, ranBefore);
  if (now - time > 1.25 * longer) return false;
  if (!isCrash(source)) return inARow >= OUTSIDE_LOOP;
  return inARow > 2 || (inARow === 2 && longer < 1.25 * Math.min(ranFor, ranBefore));
}

function explainNotRunning(core: Core, { resets, supply, monitor }: System): string | undefined {
  const now = core.clock.seconds(core.cpu.cycle);
  if (core.activity === Activity.InMonitor) {
    const why = monitor.forced ? 'its reset vector is blank' : 'IRQ was at the test voltage after reset';
    return `The chip is in monitor mode, waiting for a host on PTA0, because ${why}.`;
  }
  const hold = supply.explainHold();
  if (hold) return hold;
  const { count, cause } = resets.history;
  if (isResetLoop(resets.history, now)) {
    return `The chip is in a reset loop: ${count} resets so far, the last because ${cause}.`;
  }
  if (core.activity !== Activity.InReset) return undefined;
  return core.pins.input(RST) === 0
    ? 'The chip is held in reset: its RST pin is low.'
    : 'The chip has not yet come out of reset.';
}

function explainHandlers({ interrupts, clock, cpu }: Core): string | undefined {
  const [outermost] = interrupts.handlers();
  if (outermost && clock.seconds(cpu.cycle) - outermost.since > STUCK) {
    return `The ${outermost.name} handler was entered at ${milliseconds(outermost.since)} and has not returned.`;
  }
  const { interruptLoad, interrupts: counts } = interrupts.profile(cpu.cycle);
  if (interruptLoad < STORM_LOAD) return undefined;
  const busiest = counts.reduce((most, each) => (each.count > most.count ? each : most));
  const share = Math.floor(100 * interruptLoad);
  return `Handlers take ${share} % of the time, most often ${busiest.name}: its request may never be cleared.`;
}

function explainWaiting(core: Core, { cgm }: System, firmware: Firmware): string | undefined {
  const { clock, cpu } = core;
  const now = clock.seconds(cpu.cycle);
  const place = (address: number): string => describeAddress(firmware, address) ?? hexWord(address);
  // Firmware that polls a timer's flag is not stuck, and shows it by clearing the flag.
  const quiet = (cpu.cycle - core.state.lastRegisterWrite) / clock.busFrequency > Math.min(now / 2, STUCK);
  if (core.activity === Activity.Asleep) {
    return quiet ? `The CPU sleeps in a WAIT at ${place(cpu.pc - 1)}.` : undefined;
  }
  const poll = core.activity === Activity.Running ? findPoll(core) : undefined;
  if (!poll) return undefined;
  const { at, register, bit, level } = poll;
  const waits = `The firmware is waiting at ${place(at)} for`;
  const info = registerAt(register);
  const name = register === IRQ_PIN ? 'IRQ' : info?.bits?.[7 - bit]?.split('/')[0];
  if (!name) return undefined;
  if (!info || info.name.startsWith('PT')) return `${waits} pin ${name} to go ${level ? 'high' : 'low'}.`;
  const why = name === 'LOCK' ? cgm.explainNoLock() : undefined;
  if (!why && !quiet) return undefined;
  return `${waits} ${name} in ${info.name} to ${level ? 'set' : 'clear'}${why ? `, but ${why}` : ''}.`;
}

/** The likely reason that the motor is not being driven. `pwm` is what the PWM module has to say. */
export function explainIdle(
  core: Core,
  system: System,
  firmware: Firmware,
  pwm: string | undefined,
): string | undefined {
  const notRunning = explainNotRunning(core, system);
  if (notRunning || pwm === undefined) return notRunning;
  const { count, cause } = system.resets.history;
  const often = count > 1 ? ` ${count} times, the last` : '';
  const reset = count > 0 ? `The chip was reset${often} because ${cause}.` : undefined;
  const waiting = explainWaiting(core, system, firmware);
  return [pwm, explainHandlers(core), waiting, reset].filter((sentence) => sentence !== undefined).join(' ');
}
