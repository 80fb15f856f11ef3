export const hexDigits = (value: number, digits: number): string =>
  value.toString(16).toUpperCase().padStart(digits, '0');

/** In the data sheet's notation: $1F and $FE01. */
export const hexByte = (value: number): string => `$${hexDigits(value, 2)}`;
export const hexWord = (value: number): string => `$${hexDigits(value, 4)}`;
