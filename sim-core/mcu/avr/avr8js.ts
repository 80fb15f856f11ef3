import type * as avr8js from 'avr8js';

export type Avr8js = typeof avr8js;
export type Fields = Record<string, number | boolean>;

/** avr8js cannot save itself. The state of each of its parts is that part's numbers and booleans. */
export const fieldsOf = (part: object): Fields =>
  Object.fromEntries(
    Object.entries(part).filter(([, value]) => typeof value === 'number' || typeof value === 'boolean'),
  );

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
