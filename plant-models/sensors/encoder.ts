/** Channel A in bit 0 and B in bit 1. Going forward, A leads. */
const QUADRATURE = [0b01, 0b11, 0b10, 0b00];
const INDEX = 0b100;

/** `counts` edges make a shaft turn. The index is high for the first count of each turn. */
export function encoderLevels(count: number, counts: number): number {
  const place = ((count % counts) + counts) % counts;
  return QUADRATURE[place % 4] | (place === 0 ? INDEX : 0);
}
