import { InputError, orError } from '../../base/input-error.ts';
import { ABSOLUTE_AREA, sizedVariable, symbolsOfSdccArea, type SdccArea } from '../symbols/linker-names.ts';
import { fileScope, mergeSymbols, noSymbols, type Symbols } from '../symbols/symbols.ts';
import { ByteReader } from './byte-reader.ts';
import { readDwarfLines } from './dwarf-lines.ts';
import { readDwarfSymbols } from './dwarf-symbols.ts';
import type { ElfFile, Section } from './elf-file.ts';

const SYMBOL = { object: 1, function: 2, file: 4 };
const ABSOLUTE_SECTION = 0xfff1;
const ENTRY_SIZE = 16;

/** One for each line of assembly, and so most of SDCC's table. DWARF has the lines. */
const isSdccLineLabel = (label: string): boolean => label.startsWith('A$');

interface TableEntry {
  label: string;
  address: number;
  size: number;
  kind: number;
  local: boolean;
  section: number;
}

function readSymbolTable(sections: Section[]): TableEntry[] {
  const table = sections.find(({ name }) => name === '.symtab');
  const names = table && sections.at(table.link)?.open();
  if (!table || !names) return [];
  const entries: TableEntry[] = [];
  for (const reader = table.open(); !reader.done;) {
    const entry = reader.offset;
    names.offset = reader.unsigned(4);
    const label = names.string();
    if (!isSdccLineLabel(label)) {
      const address = reader.unsigned(4);
      const size = reader.unsigned(4);
      const info = reader.unsigned(1);
      reader.skip(1);
      entries.push({ label, address, size, kind: info & 15, local: info < 16, section: reader.unsigned(2) });
    }
    reader.skip(entry + ENTRY_SIZE - reader.offset);
  }
  return entries;
}

/** SDCC calls every symbol a function of size 0, and numbers its sections one too low. */
function sdccSymbols(entries: TableEntry[], sections: Section[]): Symbols {
  const areas = sections.map((section) => ({ ...section, labels: [] as TableEntry[] }));
  const absolute = { name: ABSOLUTE_AREA, address: 0, size: 0, executable: false, labels: [] };
  for (const entry of entries) {
    const area: SdccArea | undefined =
      entry.section === ABSOLUTE_SECTION ? absolute : areas.at(entry.section + 1);
    area?.labels.push(entry);
  }
  return mergeSymbols([...areas, absolute].map(symbolsOfSdccArea));
}

function linkerSymbols(sections: Section[], processor: string): Symbols {
  const entries = readSymbolTable(sections);
  if (entries.some(({ label }) => label === '.__.ABS.')) return sdccSymbols(entries, sections);
  const symbols = noSymbols();
  let file: string | undefined;
  for (const { label, address, size, kind, local } of entries) {
    if (kind === SYMBOL.file) file = fileScope(label);
    // On ARM, the lowest bit of a function's address says that it is Thumb code.
    const start = processor === 'ARM' ? address - (address % 2) : address;
    if (kind === SYMBOL.function) symbols.functions.push({ name: label, start, end: start + size });
    if (kind === SYMBOL.object)
      symbols.variables.push(...sizedVariable(label, address, size, local ? file : undefined));
  }
  return symbols;
}

/** Each of the tables that is damaged costs only what it holds, and a call to `lost`. */
export function readElfSymbols(elf: ElfFile, lost: (what: string, cause: string) => void): Symbols {
  function attempt<T>(what: string, read: () => T): T | undefined {
    const result = orError(read);
    if (!(result instanceof InputError)) return result;
    lost(what, result.reason);
    return undefined;
  }

  const sections = attempt('symbols', elf.sections) ?? [];
  const byName = new Map(sections.map((section) => [section.name, section]));
  const open = (name: string): ByteReader =>
    byName.get(name)?.open() ?? new ByteReader(new Uint8Array(), false, name);

  const dwarf = attempt('variable types', () => readDwarfSymbols(open, elf));
  const linker = attempt('linker symbols', () => linkerSymbols(sections, elf.processor)) ?? noSymbols();
  const lines = attempt('source lines', () => readDwarfLines(open)) ?? [];
  // A function's labels that DWARF does not list as variables are its parameters.
  if (dwarf?.functions.length) linker.variables = linker.variables.filter(({ local }) => !local);
  for (const variable of linker.variables) {
    if (!variable.scope) variable.type = dwarf?.externs.get(variable.name) ?? variable.type;
  }
  // Non-reentrant functions share SDCC's overlay area for their locals, so a name there means nothing for long.
  const overlay = byName.get('OSEG') ?? { address: 0, size: 0 };
  // DWARF leaves removed variables at address 0. Only the linker's table tells them from a port that is there.
  const atZero = new Set(linker.variables.filter(({ address }) => address === 0).map(({ name }) => name));
  const variables = (dwarf?.variables ?? [])
    .filter(({ address }) => address < overlay.address || address >= overlay.address + overlay.size)
    .filter(({ address, name }) => address !== 0 || atZero.has(name));
  return mergeSymbols([
    {
      variables,
      functions: dwarf?.functions ?? [],
      lines,
      byteOrder: elf.byteOrder,
      processor: elf.processor,
    },
    linker,
  ]);
}
