import type { Firmware } from '../../firmware/firmware.ts';
import { describeAddress } from '../../firmware/source-lines.ts';
import { Activity, type Core } from '../core/core.ts';
import { hexWord } from '../hex.ts';
import { pinNumber } from '../pinout.ts';
import { registerAt } from '../registers.ts';
import type { System } from '../system/system.ts';
import { findPoll, IRQ_PIN } from './polling.ts';

const RST = pinNumber('RST');

function explainNotRunning(core: Core, { resets, supply, monitor }: System): string | undefined {
  const now = core.clock.seconds(core.cpu.cycle);
  if (core.activity === Activity.InMonitor) {
    const why = monitor.forced ? 'its reset vector is blank' : 'IRQ was at the test voltage after reset';
    return `The chip is in monitor mode, waiting for a host on PTA0, because ${why}.`;
  }
  const hold = supply.explainHold();
  if (hold) return hold;
  const { count, cause, time, timeBefore } = resets.history;
  if (count > 1 && now - time <= 2 * (time - timeBefore)) {
    return `The chip is in a reset loop: ${count} resets so far, the last one because of this: ${cause}.`;
  }
  if (core.activity !== Activity.InReset) return undefined;
  return core.pins.input(RST) === 0
    ? 'The chip is held in reset: its RST pin is low.'
    : 'The chip has not yet come out of reset.';
}

function explainWaiting(core: Core, { cgm }: System, firmware: Firmware): string | undefined {
  const poll = core.activity === Activity.Running ? findPoll(core) : undefined;
  if (!poll) return undefined;
  const { at, register, bit, level } = poll;
  const waits = `The firmware is waiting at ${describeAddress(firmware, at) ?? hexWord(at)} for`;
  const info = registerAt(register);
  const name = register === IRQ_PIN ? 'IRQ' : info?.bits?.[7 - bit]?.split('/')[0] || `bit ${bit}`;
  if (register === IRQ_PIN || info?.name.startsWith('PT'))
    return `${waits} pin ${name} to go ${level ? 'high' : 'low'}.`;
  const why = name === 'LOCK' ? cgm.explainNoLock() : undefined;
  return `${waits} ${name} in ${info?.name ?? hexWord(register)} to ${level ? 'set' : 'clear'}${why ? `, but ${why}` : ''}.`;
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
  const reset = count > 0 ? `The chip was reset: ${cause}.` : undefined;
  const waiting = explainWaiting(core, system, firmware);
  return [pwm, waiting, reset].filter((sentence) => sentence !== undefined).join(' ');
}
