// Data sheet, figures 2-1 and A-1.

/** From `start` up to, but not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

export const within = ({ start, end }: Range, address: number): boolean => address >= start && address < end;

export const RAM: Range = { start: 0x0060, end: 0x0360 };
export const MONITOR_ROM: Range = { start: 0xfe10, end: 0xff00 };
export const VECTORS: Range = { start: 0xffd2, end: 0x10000 };
export const FLASH_START = 0x8000;
export const FLBPR = 0xff7e;
export const COPCTL = 0xffff;
export const ERASED = 0xff;
export const BLANK_VECTOR = 0xffff;

export interface Part {
  name: string;
  flash: readonly Range[];
}

const part = (name: string, end: number): Part => ({
  name,
  flash: [{ start: FLASH_START, end }, { start: FLBPR, end: FLBPR + 1 }, VECTORS],
});

export const MR32 = part('MC68HC908MR32', 0xfe00);
export const MR16 = part('MC68HC908MR16', 0xbf00);

export const inFlash = ({ flash }: Part, address: number): boolean =>
  within(flash[0], address) || address === FLBPR || within(VECTORS, address);
