import type * as avr8js from 'avr8js';
import type { Savable } from '../../base/state.ts';

export type Avr8js = typeof avr8js;

/** avr8js cannot save itself. The state of each of its parts is that part's numbers and booleans. */
export const fieldsOf = (part: object): Savable => ({
  save: () =>
    Object.fromEntries(
      Object.entries(part).filter(([, value]) => typeof value === 'number' || typeof value === 'boolean'),
    ),
  restore: (saved) => Object.assign(part, saved),
});

/** Puts `hook` around what avr8js does for a write to this register. */
export function aroundWrite(
  cpu: avr8js.CPU,
  address: number,
  hook: (value: number, write: (value: number) => void) => void,
): void {
  const original = cpu.writeHooks[address];
  let mask = 0xff;
  const write = (value: number): void => {
    if (!original?.(value, cpu.data[address], address, mask)) cpu.data[address] = value;
  };
  cpu.writeHooks[address] = (value, _old, _address, bits) => {
    mask = bits;
    hook(value, write);
    return true;
  };
}
