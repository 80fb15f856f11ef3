import { INDEP } from '../device/registers.ts';
import { DISX, LDOK, lowestBit, OUTPUTS, TOPS } from './bits.ts';
import { faultBit } from './fault-logic.ts';
import { MODULUS } from './control-registers.ts';
import type { PwmmcParts } from './parts.ts';

export const WARNINGS = {
  'pwm-values-not-loaded':
    'PWM values were written and are still not loaded: PMOD, PVALx and PRSC take effect only after LDOK in PCTL1 is set.',
  'pwm-ldok-ignored':
    'LDOK was written as 1 without being read as 0 first, so it stays clear and the PWM values are not loaded. Set it with a read-modify-write: PCTL1 |= 2.',
  'pwm-dead-time-default':
    'The dead time is still at its reset value of 255 bus cycles: write DEADTM before enabling complementary PWM.',
  'pwm-dead-time-zero':
    'DEADTM is 0, so one output of a complementary pair turns on as the other turns off. Real switches overlap then, and short the supply. Write a dead time; or if the gate drivers add their own, give it as inverter.turnOnDelay.',
  'pwm-modulus-zero':
    'A PWM modulus of 0 was loaded, which the data sheet calls illegal: the waveforms are not those of a real chip.',
  'pwm-config-late':
    'CONFIG changed the mode or polarity of the PWM pins while they were driven: write it before setting PWMEN or OUTCTL.',
};

function describeOutputs(outputs: number): string {
  if (outputs === OUTPUTS) return 'all six PWM outputs';
  const names = [1, 2, 3, 4, 5, 6].filter((n) => outputs & (1 << (n - 1))).map((n) => `PWM${n}`);
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names[0];
}

/** Kept, since a cycle-by-cycle current limit trips in every PWM cycle. */
const tripMessages: string[] = [];

export const tripMessage = (index: number, outputs: number): string =>
  (tripMessages[4 * outputs + index] ??= `FAULT${index + 1} turned off ${describeOutputs(outputs)}`);

export const unloadedStartMessage = (modulus: number): string =>
  `PWMEN was set before the first LDOK, so the PWM starts with every value 0 and a modulus that a real chip leaves unknown (12.7), here ${modulus} counts. Values load only when that period ends. Set LDOK first.`;

export function unseenFaultWarning(fault: number): [code: string, message: string] {
  const n = lowestBit(fault) / 2 + 1;
  return [
    `pwm-fault${n}-high-since-reset`,
    `FAULT${n} has been high since reset, yet the outputs that it guards are on. Here it trips only on a rising edge (figure 12-26); the data sheet leaves open whether a real chip would. Check FPIN${n} in FSR before driving the outputs.`,
  ];
}

export function lostFlagMessage(faults: number): string {
  const n = lowestBit(faults) / 2 + 1;
  return `A read-modify-write of FTACK wrote DT${2 * n - 1} back as FTACK${n}, which cleared FFLAG${n}: FAULT${n} was acknowledged unasked. Write FTACK outright, not with |= or BSET.`;
}

function explainDisabled({ faults, registers }: PwmmcParts): string | undefined {
  const index = [0, 1, 2, 3].find((candidate) => faults.latches & faultBit(candidate));
  if (index !== undefined) {
    const [n, bit] = [index + 1, faultBit(index)];
    const latched = `FAULT${n} is latched and holds ${describeOutputs(faults.outputsOf(bit, 0))} off`;
    if (faults.filtered & bit) return `${latched}: the pin is still high.`;
    if (faults.flags & bit & ~faults.control) {
      return `${latched}: the pin is low again, but the firmware has not written FTACK${n}.`;
    }
    return `${latched} until the next PWM cycle.`;
  }
  const software = faults.softwareLatches & registers.pctl1;
  if (software === 0) return undefined;
  const outputs = describeOutputs(faults.outputsOf(0, software));
  return `${software & DISX ? 'DISX' : 'DISY'} in PCTL1 is set and holds ${outputs} off.`;
}

function explainValues(parts: PwmmcParts, config: number): string | undefined {
  const { generator, registers, loadWatch, deadTime } = parts;
  if (!loadWatch.everLoaded) {
    if (registers.pctl1 & LDOK) {
      return `The PWM is still in its first period, of ${generator.modulus} counts with every value 0, because PWMEN was set before LDOK.`;
    }
    return 'The PWM is enabled, but its values were never loaded: LDOK in PCTL1 has not been set.';
  }
  const { values } = generator;
  if (values.every((value) => value === 0)) {
    const newer = registers.words.slice(0, MODULUS).some((value) => value > 0 && value < 0x8000);
    if (!newer) return 'Every PWM value is 0.';
    return registers.pctl1 & LDOK
      ? 'Every PWM value in use is 0: newer ones wait for the next reload.'
      : 'Every PWM value in use is 0: newer ones were written, but LDOK in PCTL1 was not set to load them.';
  }
  const tops = [values[0], values[2], values[4]];
  const bottoms = [values[1], values[3], values[5]];
  if (config & INDEP) {
    if (tops.every((value) => value === 0)) return 'PVAL1, PVAL3 and PVAL5 are all 0.';
    if (bottoms.every((value) => value === 0)) return 'PVAL2, PVAL4 and PVAL6 are all 0.';
  } else if (new Set(tops).size === 1 && new Set(bottoms).size === 1) {
    return 'All three PWM pairs have the same duty, so there is no voltage between the phases.';
  } else if (generator.longestPulse() <= deadTime.length) {
    return `The dead time of ${deadTime.length} bus cycles swallows every pulse of PWM1, PWM3 and PWM5: check DEADTM.`;
  }
  return undefined;
}

/** Why the outputs, as they stand, cannot turn a motor. */
export function explainIdle(parts: PwmmcParts, config: number): string | undefined {
  if (!parts.outputPins.driven) {
    return parts.outputPins.everDriven
      ? 'The PWM pins float: PWMEN in PCTL1 has been cleared.'
      : 'The PWM was never enabled: neither PWMEN in PCTL1 nor OUTCTL in PWMOUT was set, so its pins float.';
  }
  const disabled = explainDisabled(parts);
  if (disabled) return disabled;
  if (!parts.manual) return explainValues(parts, config);
  return parts.registers.pwmout & TOPS
    ? undefined
    : 'OUTCTL gives the PWM pins to PWMOUT, in which OUT1, OUT3 and OUT5 are all off.';
}
