import { TestChip } from '../../parts/testing/test-chip.ts';
import { Pwmmc } from '../pwmmc.ts';

export const EDGE = 0x80;
export const BOTNEG = 0x40;
export const TOPNEG = 0x20;
export const INDEP = 0x10;
export const LDOK = 0x02;
export const PWMEN = 0x01;
export const PWMF = 0x10;
export const PWMINT = 0x20;

/** The first bus cycle of the first PWM cycle. */
export const T0 = 100;

export type PwmChip = TestChip<Pwmmc>;
export const pwmChip = (highAtPowerOn?: string[]): PwmChip =>
  new TestChip((chip) => new Pwmmc(chip), highAtPowerOn);

export interface Settings {
  config?: number;
  modulus?: number;
  values?: number[];
  /** Other registers, written first. DEADTM is 0 unless given. */
  registers?: Record<string, number>;
  pctl1?: number;
}

/** Set up as the data sheet asks, with PWMEN in place at T0 - 1. */
export function enabled(
  { config = 0, modulus = 4, values = [], registers = {}, pctl1 = 0 }: Settings,
  chip = pwmChip(),
): PwmChip {
  chip.configure(config);
  for (const [name, value] of Object.entries({ DEADTM: 0, ...registers })) chip.write(name, value);
  chip.writeWord('PMOD', modulus);
  values.forEach((value, n) => chip.writeWord(`PVAL${n + 1}`, value));
  return chip.modify('PCTL1', pctl1 | LDOK).modify('PCTL1', PWMEN, 0, T0 - 1);
}

/** Fills the buffers and sets or clears LDOK, all in place at `at`. */
export function offer(chip: PwmChip, at: number, ldok: number, modulus: number, value: number) {
  chip.modify('PCTL1', ldok ? LDOK : 0, LDOK, at);
  chip.write('PMODL', modulus, at).write('PVAL1L', value, at);
}

/** Runs from T0 for `length` bus cycles, calling `act` before each, and lists those in which PWMF was set. */
export function reloadPoints(chip: PwmChip, length: number, act: (t: number) => void = () => {}): number[] {
  const points = [];
  for (let t = 0; t < length; t++) {
    act(t);
    if ((chip.read('PCTL1', T0 + t) & PWMF) === 0) continue;
    points.push(t);
    chip.write('PCTL1', chip.peek('PCTL1') & ~PWMF, T0 + t);
  }
  return points;
}
