import type { PinInfo } from '../../controller.ts';

/** One entry per bit: the name of the pin's other function, or nothing. */
function port(letter: string, functions: readonly string[]): PinInfo[] {
  return functions.map((alias, bit) => ({
    name: `PT${letter}${bit}`,
    aliases: alias ? [alias] : [],
    input: true,
    output: letter !== 'D',
    analog: alias.startsWith('ATD'),
  }));
}

export const PINS: readonly PinInfo[] = [
  ...port('A', ['', '', '', '', '', '', '', '']),
  ...port('B', ['ATD0', 'ATD1', 'ATD2', 'ATD3', 'ATD4', 'ATD5', 'ATD6', 'ATD7']),
  ...port('C', ['ATD8', 'ATD9', '', '', '', '', '']),
  ...port('D', ['FAULT1', 'FAULT2', 'FAULT3', 'FAULT4', 'IS1', 'IS2', 'IS3']),
  ...port('E', ['TCLKB', 'TCH0B', 'TCH1B', 'TCLKA', 'TCH0A', 'TCH1A', 'TCH2A', 'TCH3A']),
  ...port('F', ['SPSCK', 'SS', 'MOSI', 'MISO', 'RxD', 'TxD']),
  ...[1, 2, 3, 4, 5, 6].map((n) => ({ name: `PWM${n}`, input: false, output: true })),
  // These two sense the test voltage, which selects monitor mode.
  { name: 'IRQ', input: true, output: false, analog: true },
  { name: 'RST', input: true, output: true, analog: true, unwired: 1 },
];

/** For set-up code: look a pin up once and keep its number. */
export function pinNumber(name: string): number {
  const pin = PINS.findIndex((info) => info.name === name || info.aliases?.includes(name));
  if (pin < 0) throw new Error(`The MR32 has no pin ${name}`);
  return pin;
}
