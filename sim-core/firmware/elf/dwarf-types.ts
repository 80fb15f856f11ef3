import type { DataType, ScalarType } from '../firmware.ts';
import { arrayType, bitField, DEEPEST_TYPE, scalarType, structType, type Member } from '../symbols/types.ts';
import { AT, OP, TAG } from './dwarf-constants.ts';
import { follow, numberOf, textOf, type DebugInfo, type Entry } from './dwarf-entries.ts';
import { isForeign, type ElfFile } from './elf-file.ts';
import { findSignRepairs, repairSign, type SignRepair } from './sdcc-signs.ts';

/** By DW_ATE number. */
const ENCODINGS: Record<number, ScalarType['encoding']> = {
  1: 'unsigned',
  2: 'boolean',
  4: 'float',
  5: 'signed',
  6: 'signed',
  7: 'unsigned',
  8: 'unsigned',
};
/** Of the HC08 and the AVR, whose compilers give wider addresses in their debug data. */
const POINTER_SIZE = 2;

/** Turns type entries into plain data. A type that cannot be understood is undefined. */
export class DwarfTypes {
  private readonly known = new Map<Entry, DataType | undefined>();
  private readonly bitFieldOrder: 'big' | 'little';
  private readonly signRepairs: Map<Entry, SignRepair>;
  private readonly foreign: boolean;
  private depth = 0;

  constructor(
    private readonly info: DebugInfo,
    { byteOrder, processor }: ElfFile,
  ) {
    this.foreign = isForeign(processor);
    const bySdcc = info.roots.some((root) => textOf(root, AT.producer)?.startsWith('SDCC'));
    this.bitFieldOrder = bySdcc ? 'little' : byteOrder;
    this.signRepairs = bySdcc ? findSignRepairs(info) : new Map();
  }

  /** The type that an entry refers to. */
  of(owner: Entry): DataType | undefined {
    const entry = follow(this.info, owner, AT.type);
    if (!entry || this.depth > DEEPEST_TYPE) return undefined;
    if (!this.known.has(entry)) {
      // Entered first, so that a type that holds itself ends.
      this.known.set(entry, undefined);
      this.depth++;
      this.known.set(entry, this.convert(entry));
      this.depth--;
    }
    return repairSign(this.known.get(entry), this.signRepairs.get(owner));
  }

  private convert(entry: Entry): DataType | undefined {
    const size = numberOf(entry, AT.byteSize);
    switch (entry.tag) {
      case TAG.base: {
        const encoding = ENCODINGS[numberOf(entry, AT.encoding) ?? 0];
        return encoding && scalarType(encoding, size ?? 0);
      }
      case TAG.pointer:
      case TAG.reference:
        return scalarType('unsigned', size ?? (this.foreign ? entry.unit.addressSize : POINTER_SIZE));
      case TAG.typedef:
      case TAG.const:
      case TAG.volatile:
      case TAG.restrict:
      case TAG.atomic:
        return this.of(entry);
      case TAG.enumeration:
        return this.enumeration(entry, size);
      case TAG.array:
        return this.array(entry, size);
      case TAG.structure:
      case TAG.class:
      case TAG.union:
        return structType(
          entry.children.filter(({ tag }) => tag === TAG.member).map((member) => this.member(member)),
          size ?? 0,
        );
      default:
        return undefined;
    }
  }

  private enumeration(entry: Entry, size: number | undefined): DataType | undefined {
    const base = this.of(entry);
    const enumerators = entry.children
      .filter(({ tag }) => tag === TAG.enumerator)
      .map((child) => ({ name: textOf(child, AT.name) ?? '', value: numberOf(child, AT.constValue) ?? 0 }));
    const signed = enumerators.some(({ value }) => value < 0);
    const type = base?.kind === 'scalar' ? base : scalarType(signed ? 'signed' : 'unsigned', size ?? 0);
    return type && { ...type, enumerators };
  }

  private array(entry: Entry, size: number | undefined): DataType | undefined {
    const element = this.of(entry);
    const lengths = entry.children
      .filter(({ tag }) => tag === TAG.subrange)
      .map((range) => numberOf(range, AT.count) ?? (numberOf(range, AT.upperBound) ?? -1) + 1);
    if (!element || lengths.length > DEEPEST_TYPE) return undefined;
    if (lengths.length <= 1 && size) return arrayType(element, Math.floor(size / element.size));
    return lengths.length === 0 ? undefined : lengths.reduceRight<DataType | undefined>(arrayType, element);
  }

  private member(entry: Entry): Member | undefined {
    const type = this.of(entry);
    const offset = memberOffset(entry);
    if (!type || offset === undefined || numberOf(entry, AT.declaration)) return undefined;
    const member = { name: textOf(entry, AT.name) ?? '', offset, type };
    const width = numberOf(entry, AT.bitSize);
    if (width === undefined) return member;

    const size = numberOf(entry, AT.byteSize) ?? type.size;
    const fromStart = numberOf(entry, AT.dataBitOffset);
    const fromTop = numberOf(entry, AT.bitOffset) ?? fromStart ?? 0;
    const shift =
      fromStart !== undefined && this.bitFieldOrder === 'little' ? fromStart : 8 * size - fromTop - width;
    return bitField(member, { size, shift, width }, this.bitFieldOrder);
  }
}

/** A union's members give none. */
function memberOffset(entry: Entry): number | undefined {
  const location = entry.values.get(AT.memberLocation) ?? 0;
  if (typeof location !== 'object') return typeof location === 'number' ? location : undefined;
  const reader = entry.unit.sections('.debug_info').over(location);
  const operation = reader.unsigned(1);
  return operation === OP.plusUnsigned || operation === OP.unsigned ? reader.leb() : undefined;
}
