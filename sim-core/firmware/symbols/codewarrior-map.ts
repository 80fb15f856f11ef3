import { sizedVariable } from './linker-names.ts';
import { fileScope, noSymbols, type Symbols } from './symbols.ts';

const START = 'OBJECT-ALLOCATION SECTION';
/** Name, address, size in hex, size in decimal, number of references. */
const OBJECT = /^(\S+)\s+([0-9a-f]+)\s+([0-9a-f]+)\s+\d+\s+\d+(\s|$)/i;

export function isCodeWarriorMap(text: string): boolean {
  return text.includes(START);
}

/** The map does not tell statics from globals, so every variable gets its module as a scope. */
export function readCodeWarriorMap(text: string): Symbols {
  const symbols = noSymbols();
  let scope: string | undefined;
  let list = '';
  for (const written of text.slice(text.indexOf(START)).split('\n')) {
    const line = written.trim();
    if (line.startsWith('****')) break;
    const object = OBJECT.exec(line);
    // `-- main.c.o --`, or for a library's member `-- RTSHC08.C.o (ansi.lib) --`.
    if (line.startsWith('MODULE:'))
      scope = fileScope(line.slice(line.indexOf('-- ') + 3).replace(/( \([^()]*\))? --$/, ''));
    else if (line.startsWith('- ')) list = line;
    else if (object) {
      const [name, address, size] = [object[1], parseInt(object[2], 16), parseInt(object[3], 16)];
      if (list === '- PROCEDURES:') symbols.functions.push({ name, start: address, end: address + size });
      if (list === '- VARIABLES:') symbols.variables.push(...sizedVariable(name, address, size, scope));
    }
  }
  return symbols;
}
