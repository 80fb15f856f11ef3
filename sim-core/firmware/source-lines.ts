import type { Firmware, FunctionSymbol, SourceLine } from './firmware.ts';

export function lineAt({ lines }: Pick<Firmware, 'lines'>, address: number): SourceLine | undefined {
  let [low, high] = [0, lines.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (address < lines[middle].address) high = middle;
    else if (address >= lines[middle].end) low = middle + 1;
    else return lines[middle];
  }
  return undefined;
}

export function functionAt(
  { functions }: Pick<Firmware, 'functions'>,
  address: number,
): FunctionSymbol | undefined {
  return functions.findLast(({ start, end }) => start <= address && address < end);
}

/** `drive.c:42`, or without a line table `commutate+12`. */
export function describeAddress(
  firmware: Pick<Firmware, 'lines' | 'functions'>,
  address: number,
): string | undefined {
  const line = lineAt(firmware, address);
  if (line) return `${line.file.slice(line.file.lastIndexOf('/') + 1)}:${line.line}`;
  const symbol = functionAt(firmware, address);
  return symbol && (address === symbol.start ? symbol.name : `${symbol.name}+${address - symbol.start}`);
}
