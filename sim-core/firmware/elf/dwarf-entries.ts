import type { ByteReader } from './byte-reader.ts';
import { AT, FORM } from './dwarf-constants.ts';

const MOST_VALUES = 4_000_000;
const DEEPEST_NESTING = 200;

export type Value = number | string | Uint8Array;

/** Opens a section by name. A missing one is empty. */
export type DebugSections = (name: string) => ByteReader;

export interface Unit {
  offset: number;
  version: number;
  addressSize: number;
  sections: DebugSections;
}

export interface Entry {
  tag: number;
  unit: Unit;
  /** By attribute. A reference is an offset into `.debug_info`, and `highPc` is always an address. */
  values: Map<number, Value>;
  children: Entry[];
}

interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  attributes: { name: number; form: number; constant?: number }[];
}

export function numberOf(entry: Entry, attribute: number): number | undefined {
  const value = entry.values.get(attribute);
  return typeof value === 'number' ? value : undefined;
}

export function textOf(entry: Entry, attribute: number): string | undefined {
  const value = entry.values.get(attribute);
  return typeof value === 'string' ? value : undefined;
}

export function follow(info: DebugInfo, entry: Entry, attribute: number): Entry | undefined {
  return info.entries.get(numberOf(entry, attribute) ?? -1);
}

const FIXED_SIZES: Record<number, number> = {
  [FORM.flag]: 1,
  [FORM.data1]: 1,
  [FORM.data2]: 2,
  [FORM.data4]: 4,
  [FORM.data8]: 8,
  [FORM.sectionOffset]: 4,
};
const REFERENCE_SIZES: Record<number, number> = {
  [FORM.ref1]: 1,
  [FORM.ref2]: 2,
  [FORM.ref4]: 4,
  [FORM.ref8]: 8,
};
const BLOCK_LENGTH_SIZES: Record<number, number> = { [FORM.block1]: 1, [FORM.block2]: 2, [FORM.block4]: 4 };

export function readValue(reader: ByteReader, form: number, unit: Unit): Value {
  if (form in FIXED_SIZES) return reader.unsigned(FIXED_SIZES[form]);
  if (form in REFERENCE_SIZES) return unit.offset + reader.unsigned(REFERENCE_SIZES[form]);
  if (form in BLOCK_LENGTH_SIZES) return reader.bytes(reader.unsigned(BLOCK_LENGTH_SIZES[form]));
  switch (form) {
    case FORM.address:
      return reader.unsigned(unit.addressSize);
    case FORM.refAddress:
      return reader.unsigned(unit.version === 2 ? unit.addressSize : 4);
    case FORM.refUnsigned:
      return unit.offset + reader.leb();
    case FORM.signed:
    case FORM.unsigned:
      return reader.leb(form === FORM.signed);
    case FORM.flagPresent:
      return 1;
    case FORM.string:
      return reader.string();
    case FORM.stringOffset:
      return unit.sections('.debug_str').at(reader.unsigned(4)).string();
    case FORM.lineStringOffset:
      return unit.sections('.debug_line_str').at(reader.unsigned(4)).string();
    case FORM.block:
    case FORM.expression:
      return reader.bytes(reader.leb());
    case FORM.data16:
      return reader.bytes(16);
    default:
      throw reader.damaged(`uses the unknown form ${form}`);
  }
}

/** The tree of entries in `.debug_info`, DWARF 2 to 5. */
export class DebugInfo {
  /** The top entry of each compilation unit. */
  readonly roots: Entry[] = [];
  readonly entries = new Map<number, Entry>();
  private readonly tables = new Map<number, Map<number, Abbreviation>>();
  /** Some forms take no bytes, so the file's size does not bound the work. */
  private budget = MOST_VALUES;

  constructor(private readonly sections: DebugSections) {
    const section = sections('.debug_info');
    while (!section.done) {
      const offset = section.offset;
      const reader = section.take(section.unsigned(4));
      if (!reader.done) this.readUnit(reader, offset);
    }
  }

  private spend(reader: ByteReader, values: number): void {
    this.budget -= values;
    if (this.budget < 0) throw reader.damaged('is too large');
  }

  private readUnit(reader: ByteReader, offset: number): void {
    const version = reader.unsigned(2);
    if (version < 2 || version > 5)
      throw reader.damaged(`is of version ${version}, and only 2 to 5 are read`);
    let addressSize = 0;
    if (version === 5) {
      reader.skip(1);
      addressSize = reader.unsigned(1);
    }
    const table = this.abbreviations(reader.unsigned(4));
    if (version < 5) addressSize = reader.unsigned(1);
    if (addressSize < 1 || addressSize > 8) throw reader.damaged('has a damaged header');
    const unit = { offset, version, addressSize, sections: this.sections };

    const open: Entry[][] = [this.roots];
    while (!reader.done) {
      const position = reader.offset;
      const code = reader.leb();
      if (code === 0) {
        if (open.length > 1) open.pop();
        continue;
      }
      const abbreviation = table.get(code);
      if (!abbreviation) throw reader.damaged(`uses the undefined abbreviation ${code}`);
      const entry = this.readEntry(reader, abbreviation, unit);
      this.entries.set(position, entry);
      open[open.length - 1].push(entry);
      if (abbreviation.hasChildren && open.push(entry.children) > DEEPEST_NESTING) {
        throw reader.damaged('is nested too deeply');
      }
    }
  }

  private readEntry(reader: ByteReader, { tag, attributes }: Abbreviation, unit: Unit): Entry {
    this.spend(reader, 4 + attributes.length);
    const entry: Entry = { tag, unit, values: new Map(), children: [] };
    let highIsLength = false;
    for (const { name, form, constant } of attributes) {
      entry.values.set(
        name,
        constant ?? readValue(reader, form === FORM.indirect ? reader.leb() : form, unit),
      );
      if (name === AT.highPc) highIsLength = unit.version >= 4 && form !== FORM.address;
    }
    if (highIsLength)
      entry.values.set(AT.highPc, (numberOf(entry, AT.lowPc) ?? 0) + (numberOf(entry, AT.highPc) ?? 0));
    return entry;
  }

  private abbreviations(offset: number): Map<number, Abbreviation> {
    const known = this.tables.get(offset);
    if (known) return known;
    const table = new Map<number, Abbreviation>();
    const reader = this.sections('.debug_abbrev').at(offset);
    while (!reader.done) {
      const code = reader.leb();
      if (code === 0) break;
      const abbreviation: Abbreviation = {
        tag: reader.leb(),
        hasChildren: reader.unsigned(1) !== 0,
        attributes: [],
      };
      for (;;) {
        this.spend(reader, 1);
        const [name, form] = [reader.leb(), reader.leb()];
        if (name === 0 && form === 0) break;
        const constant = form === FORM.implicitConstant ? reader.leb(true) : undefined;
        abbreviation.attributes.push({ name, form, constant });
      }
      table.set(code, abbreviation);
    }
    this.tables.set(offset, table);
    return table;
  }
}
