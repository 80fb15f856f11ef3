import { normalizePath } from '../../base/text/paths.ts';
import type { DataType } from '../firmware.ts';
import { parseSdccName } from './linker-names.ts';
import { isSourceName, linesBetween, noSymbols, type LineMark, type Symbols } from './symbols.ts';
import { arrayType, bitField, DEEPEST_TYPE, scalarType, structType, type Member } from './types.ts';

/** `({12}DA2d,DA3d,SI:U)`: the size in bytes, the chain of declarators, and the sign. */
const TYPE = String.raw`\(\{(\d+)\}([^:(){}]*):([SU])\)`;
const SYMBOL = new RegExp(String.raw`^S:([^(]+)${TYPE}`);
const MEMBER = new RegExp(String.raw`\(\{(\d+)\}S:S\$(\w*)\$[\w$]*${TYPE}`, 'g');
const STRUCT = /^T:F([^$]*)\$([^[]*)\[/;
const ADDRESS = /^L:(.*):([0-9a-f]+)$/i;

export function isCdb(text: string): boolean {
  return /^L:[A-Z][^$\n]*\$/m.test(text);
}

/** The types of one module. */
class CdbTypes {
  /** Each struct's record, by its tag. */
  readonly records = new Map<string, string>();
  private readonly structs = new Map<string, DataType | undefined>();
  private depth = 0;

  parse(size: number, chain: string, sign: string): DataType | undefined {
    const [first, ...rest] = chain.split(',');
    if (rest.length > DEEPEST_TYPE) return undefined;
    const length = Number(/^DA(\d+)/.exec(first)?.[1]);
    if (length) return arrayType(this.parse(size / length, rest.join(','), sign), length);
    if (first === 'DF' || first.startsWith('DA')) return undefined;
    if (first.startsWith('D')) return scalarType('unsigned', size);
    if (first.startsWith('ST')) return this.struct(first.slice(2), size);
    if (first === 'SF') return scalarType('float', size);
    if (first === '') return scalarType('boolean', size);
    return scalarType(sign === 'S' ? 'signed' : 'unsigned', size);
  }

  private struct(tag: string, size: number): DataType | undefined {
    const record = this.records.get(tag);
    if (record === undefined || this.depth > DEEPEST_TYPE) return undefined;
    if (!this.structs.has(tag)) {
      // Entered first, so that a struct that holds itself ends.
      this.structs.set(tag, undefined);
      this.depth++;
      const members = Array.from(record.matchAll(MEMBER), (match) => this.member(match));
      this.depth--;
      this.structs.set(tag, structType(members, size));
    }
    return this.structs.get(tag);
  }

  private member([, offset, name, size, chain, sign]: RegExpMatchArray): Member | undefined {
    const type = this.parse(Number(size), chain, sign);
    const member = type && { name, offset: Number(offset), type };
    const bits = /^SB(\d+)\$(\d+)$/.exec(chain);
    if (!member || !bits) return member;
    return bitField(member, { size: Number(size), shift: Number(bits[1]), width: Number(bits[2]) }, 'little');
  }
}

/** SDCC's debug file. With ELF output it holds only addresses. */
export function readCdb(text: string): Symbols {
  const declared = new Map<string, () => DataType | undefined>();
  const addresses = new Map<string, number>();
  const marks: LineMark[] = [];
  let types = new CdbTypes();
  for (const written of text.split('\n')) {
    const record = written.trim();
    const [symbol, struct, placed] = [SYMBOL, STRUCT, ADDRESS].map((pattern) => pattern.exec(record));
    if (record.startsWith('M:')) types = new CdbTypes();
    else if (struct) types.records.set(struct[2], record);
    else if (symbol) {
      // Every module that sees a global lists it, some with an incomplete type.
      const [module, other] = [types, declared.get(symbol[1])];
      const parse = (): DataType | undefined => module.parse(Number(symbol[2]), symbol[3], symbol[4]);
      if (!other || Number(symbol[2]) > 0) declared.set(symbol[1], parse);
    } else if (placed) {
      const [label, address] = [placed[1], parseInt(placed[2], 16)];
      const [kind, file, line] = label.split('$');
      if (kind === 'C' && file) marks.push({ address, file: normalizePath(file), line: Number(line) });
      else addresses.set(label, address);
    }
  }

  const symbols = noSymbols();
  for (const [label, address] of addresses) {
    const naming = parseSdccName(label);
    // A function's `X` label is at its last instruction, a return of one byte.
    const last = addresses.get(`X${label}`);
    if (naming && last !== undefined) {
      symbols.functions.push({ name: naming.name, start: address, end: last + 1 });
      marks.push({ address: last + 1, line: 0 });
    } else if (naming && isSourceName(naming.name)) {
      symbols.variables.push({ ...naming, address, type: declared.get(label)?.() });
    }
  }
  symbols.lines = linesBetween(marks.sort((a, b) => a.address - b.address || (a.line ?? 0) - (b.line ?? 0)));
  return symbols;
}
