import type { DataType, Variable } from '../firmware.ts';
import { fileScope, isSourceName, noSymbols, typeKnowledge, type Symbols } from '../symbols/symbols.ts';
import { AT, OP, TAG } from './dwarf-constants.ts';
import { DebugInfo, type DebugSections, type Entry, follow, numberOf, textOf } from './dwarf-entries.ts';
import { DwarfTypes } from './dwarf-types.ts';
import type { ElfFile } from './elf-file.ts';

/** Undefined for a variable on the stack or in a register. */
function fixedAddress({ values, unit }: Entry): number | undefined {
  const location = values.get(AT.location);
  if (
    typeof location !== 'object' ||
    location[0] !== OP.address ||
    location.length !== 1 + unit.addressSize
  ) {
    return undefined;
  }
  return unit.sections('.debug_info').over(location, 1).unsigned(unit.addressSize);
}

interface DwarfSymbols extends Symbols {
  /** The types of `extern` declarations, for definitions in modules that lack debug data. */
  externs: Map<string, DataType>;
}

/** Functions, and the variables that have an address of their own. One at 0 may have been removed. */
export function readDwarfSymbols(sections: DebugSections, elf: ElfFile): DwarfSymbols {
  const info = new DebugInfo(sections);
  const types = new DwarfTypes(info, elf);
  const symbols = { ...noSymbols(), externs: new Map<string, DataType>() };

  function visit(entry: Entry, scope: Pick<Variable, 'scope' | 'local'>): void {
    // A definition may leave its name and type to the declaration.
    const origin = follow(info, entry, AT.specification) ?? follow(info, entry, AT.abstractOrigin) ?? entry;
    const name = textOf(entry, AT.name) ?? textOf(origin, AT.name) ?? '';
    if (entry.tag === TAG.variable) {
      const address = fixedAddress(entry);
      const type = types.of(entry) ?? types.of(origin);
      const external = numberOf(entry, AT.external) ?? numberOf(origin, AT.external);
      const isBetter = typeKnowledge(type) > typeKnowledge(symbols.externs.get(name));
      if (external && type && address === undefined && isBetter) symbols.externs.set(name, type);
      if (address !== undefined && isSourceName(name))
        symbols.variables.push({ name, address, type, ...(external ? {} : scope) });
    } else if (entry.tag === TAG.subprogram || entry.tag === TAG.inlined) {
      const [start, end] = [numberOf(entry, AT.lowPc), numberOf(entry, AT.highPc)];
      // Linkers leave what they removed at address 0.
      if (start && end && name && entry.tag === TAG.subprogram) symbols.functions.push({ name, start, end });
      for (const child of entry.children) visit(child, { scope: name, local: true });
    } else if (entry.tag === TAG.block || entry.tag === TAG.namespace) {
      for (const child of entry.children) visit(child, scope);
    }
  }

  for (const root of info.roots) {
    const scope = fileScope(textOf(root, AT.name) ?? '');
    for (const entry of root.children) visit(entry, { scope });
  }
  return symbols;
}
