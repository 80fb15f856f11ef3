import { hex } from '../../../firmware/hex-record.ts';

/** In the data sheet's notation: $1F and $FE01. */
export const hexByte = (value: number): string => `$${hex(value, 2)}`;
export const hexWord = (value: number): string => `$${hex(value, 4)}`;
