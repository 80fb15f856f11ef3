/** Highest priority first (data sheet, table 2-1). A source's place in this list is its number. */
export const INTERRUPT_NAMES = [
  'IRQ',
  'PLL',
  'FAULT1',
  'FAULT2',
  'FAULT3',
  'FAULT4',
  'PWM',
  'TIMA_CH0',
  'TIMA_CH1',
  'TIMA_CH2',
  'TIMA_CH3',
  'TIMA_OVERFLOW',
  'TIMB_CH0',
  'TIMB_CH1',
  'TIMB_OVERFLOW',
  'ADC',
  'SPI_RECEIVE',
  'SPI_TRANSMIT',
  'SCI_ERROR',
  'SCI_RECEIVE',
  'SCI_TRANSMIT',
] as const;
export type InterruptName = (typeof INTERRUPT_NAMES)[number];

/** Handlers that no request line stands for. They are numbered after those that one does. */
export const SOFTWARE = INTERRUPT_NAMES.length;
export const BREAK = SOFTWARE + 1;
export const HANDLER_NAMES = [...INTERRUPT_NAMES, 'SWI', 'BREAK'];

export const RESET_VECTOR = 0xfffe;
export const SWI_VECTOR = 0xfffc;

export const interruptNumber = (name: InterruptName): number => INTERRUPT_NAMES.indexOf(name);
export const vectorAddress = (source: number): number => SWI_VECTOR - 2 * (source + 1);
