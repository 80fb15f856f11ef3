import type { Variable } from '../firmware.ts';
import { fileScope, isSourceName, noSymbols, withExtents, type Symbols } from './symbols.ts';
import { assumedType } from './types.ts';

// Symbols as linkers know them: names and addresses, without types.

/** The variables of SDCC's library, and the places where parameters are passed. */
const SDCC_INTERNAL = /^_|_PARM_\d+$/;

type Naming = Pick<Variable, 'name' | 'scope' | 'local'>;

/** `G$name$…` is global, `Fmodule$name$…` a file's and `Lmodule.function$name$…` a function's. */
export function parseSdccName(label: string): Naming | undefined {
  const [prefix, written, level] = label.split('$', 3);
  if (!written) return undefined;
  // A map may have cut the name short. Such a label still ends the symbol before it.
  const name = level === undefined ? '' : written;
  if (prefix === 'G') return { name };
  if (prefix.startsWith('F')) return { name, scope: fileScope(prefix.slice(1)) };
  if (!prefix.startsWith('L')) return undefined;
  return { name, scope: prefix.slice(1).replace(/^.*\./, ''), local: true };
}

/** Holds what the source placed with `__at`. It has no extent, so these get no size. */
export const ABSOLUTE_AREA = '.  .ABS.';

export interface SdccArea {
  name: string;
  address: number;
  size: number;
  executable: boolean;
  labels: { label: string; address: number }[];
}

/** C names have an underscore or a dollar sign. `s_AREA` and `l_AREA` are the linker's own. */
const ASSEMBLY_LABEL = /^(?![sl]_[A-Z_])[A-Za-z]\w*$/;

/** Nothing tells code from data in assembly, so any label may be read as a variable, and none is a function. */
function assemblyVariables({ name, address: start, size, labels }: SdccArea): Variable[] {
  if (!labels.some(({ label }) => ASSEMBLY_LABEL.test(label))) return [];
  const inside = labels.filter(({ address }) => address >= start && address < start + size);
  const sized =
    name === ABSOLUTE_AREA
      ? labels.map((label) => ({ ...label, size: 0 }))
      : withExtents(inside, start + size);
  return sized
    .filter(({ label }) => ASSEMBLY_LABEL.test(label))
    .map(({ label, address, size }) => ({ name: label, address, type: assumedType(size) }));
}

/** SDCC gives no sizes: a symbol is taken to reach to the next one in its area. */
export function symbolsOfSdccArea(area: SdccArea): Symbols {
  const end = area.address + area.size;
  const named = area.labels.flatMap(({ label, address }) => {
    // A function's `X` label is at its last byte. What follows may be a static, which has no label.
    if (/^X[GF].*\$/.test(label))
      return address >= area.address && address < end ? [{ name: '', address: address + 1 }] : [];
    const naming = /^_[^$]+$/.test(label) ? { name: label.slice(1) } : parseSdccName(label);
    return naming && address >= area.address && address < end ? [{ ...naming, address }] : [];
  });
  const isCode = area.executable && !/^(CONST|XINIT|CABS)/.test(area.name);
  const symbols = noSymbols();
  if (area.name === ABSOLUTE_AREA) {
    for (const { label, address } of area.labels) {
      if (/^_[A-Za-z]\w*$/.test(label)) symbols.variables.push({ name: label.slice(1), address });
    }
  }
  for (const { size, ...variable } of withExtents(named, end)) {
    const { name, address } = variable;
    if (name === '') continue;
    if (isCode) symbols.functions.push({ name, start: address, end: address + size });
    else if (area.name !== 'OSEG' && isSourceName(name) && !SDCC_INTERNAL.test(name)) {
      symbols.variables.push({ ...variable, type: assumedType(size) });
    }
  }
  return { ...symbols, variables: [...symbols.variables, ...assemblyVariables(area)] };
}

/** An object of known size, as CodeWarrior and gcc list it. They number a function's statics: `count.1`. */
export function sizedVariable(label: string, address: number, size: number, scope?: string): Variable[] {
  const name = label.replace(/\.\d+$/, '');
  return isSourceName(name) ? [{ name, address, type: assumedType(size), ...(scope ? { scope } : {}) }] : [];
}
