import type { Place } from '../base/input-error.ts';

export interface Segment {
  address: number;
  bytes: Uint8Array;
}

export interface ScalarType {
  kind: 'scalar';
  encoding: 'unsigned' | 'signed' | 'float' | 'boolean';
  /** Bytes. */
  size: number;
  /** For a bit field; `shift` counts from the lowest bit. SDCC stores one low byte first, unlike all else. */
  bits?: { shift: number; width: number; byteOrder: 'big' | 'little' };
  enumerators?: { name: string; value: number }[];
  /** What the symbols left open: the whole type, of which they gave only the size, or the sign alone. */
  assumed?: 'type' | 'sign';
}

export type DataType =
  | ScalarType
  | { kind: 'array'; element: DataType; length: number; size: number }
  | { kind: 'struct'; members: { name: string; offset: number; type: DataType }[]; size: number };

export interface Variable {
  /** Without the compiler's leading underscore. */
  name: string;
  address: number;
  /** Undefined where the symbols give addresses only. */
  type?: DataType;
  /** The file or function that a static belongs to. */
  scope?: string;
  /** Set where `scope` is a function. */
  local?: true;
  /** For fixed-point values: the physical value is the stored one times `scale`, in `unit`. */
  scale?: number;
  unit?: string;
}

/** A variable as a scenario describes it. What is left out comes from the symbol of that name. */
export type Declaration = Pick<Variable, 'name'> &
  Partial<Pick<Variable, 'address' | 'type' | 'scale' | 'unit'>> & { place?: Place };

export interface FunctionSymbol {
  name: string;
  start: number;
  /** One past its last byte. */
  end: number;
}

/** Code from `address` up to `end` belongs to this line. */
export interface SourceLine {
  address: number;
  end: number;
  file: string;
  line: number;
}

/** One or more images with their symbols, as plain data. */
export interface Firmware {
  files: string[];
  /** SHA-256 of the loaded bytes and their addresses, in hex. */
  hash: string;
  /** Sorted, and not overlapping. */
  segments: Segment[];
  /** What an ELF says that it was built for, such as 'HC08', 'AVR', 'ARM' or 'RISC-V'. Other formats do not say. */
  processor?: string;
  byteOrder: 'big' | 'little';
  variables: Variable[];
  functions: FunctionSymbol[];
  /** Sorted by address. */
  lines: SourceLine[];
  warnings: string[];
}

/** One number in the firmware's memory: what `fw.NAME` names. */
export interface Scalar {
  name: string;
  address: number;
  type: ScalarType;
  byteOrder: 'big' | 'little';
  scale: number;
  /** Empty for a plain number. */
  unit: string;
}

export interface MemoryWrite {
  address: number;
  bytes: number[];
  /** The bits to change in each byte; all of them unless given. */
  masks?: number[];
}
