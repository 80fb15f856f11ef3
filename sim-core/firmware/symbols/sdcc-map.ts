import { symbolsOfSdccArea, type SdccArea } from './linker-names.ts';
import { mergeSymbols, type Symbols } from './symbols.ts';

const AREA = /^(\. {2}\.ABS\.|\S+) +([0-9a-f]{4,8}) +([0-9a-f]{4,8}) += +\d+\. bytes \((.*)\)/i;
const LABEL = /^(?:[A-Z]:)? +([0-9a-f]{4,8}) +(\S+)/i;

export function isSdccMap(text: string): boolean {
  return /ASxxxx Linker|Global Defined In Module/.test(text);
}

/** An area that `.org` has placed is listed at address 0. It is taken to begin at its first label. */
function placed(area: SdccArea): SdccArea {
  const labels = area.labels.filter(({ label }) => !/^[sl]_/.test(label));
  if (area.address !== 0 || labels.length === 0) return area;
  return { ...area, address: labels.reduce((first, { address }) => Math.min(first, address), Infinity) };
}

/** The linker cuts names at 32 characters. */
export function readSdccMap(text: string): Symbols {
  const areas = new Map<string, SdccArea>();
  let area: SdccArea | undefined;
  for (const line of text.replaceAll('\f', '').split('\n')) {
    const heading = AREA.exec(line);
    if (heading) {
      // The heading is repeated on every page.
      const [, name, address, size, attributes] = heading;
      const extent = { address: parseInt(address, 16), size: parseInt(size, 16) };
      area = areas.get(name) ?? { name, ...extent, executable: attributes.includes('CODE'), labels: [] };
      areas.set(name, area);
      continue;
    }
    // Without the linker's -w, labels stand three to a line.
    for (const label of line.split('|').map((column) => LABEL.exec(column))) {
      if (label) area?.labels.push({ label: label[2], address: parseInt(label[1], 16) });
    }
  }
  return mergeSymbols([...areas.values()].map(placed).map(symbolsOfSdccArea));
}
