import { isAbsolutePath, normalizePath } from '../../base/text/paths.ts';
import type { SourceLine } from '../firmware.ts';
import { linesBetween, type LineMark } from '../symbols/symbols.ts';
import type { ByteReader } from './byte-reader.ts';
import { readValue, type DebugSections, type Unit } from './dwarf-entries.ts';

const STANDARD = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  constantPc: 8,
  fixedPc: 9,
};
const EXTENDED = { endSequence: 1, setAddress: 2, defineFile: 3 };
const CONTENT = { path: 1, directory: 2 };
const MOST_ROWS = 1_000_000;

interface Header {
  instructionSize: number;
  lineBase: number;
  lineRange: number;
  /** By standard opcode. The special opcodes follow these. */
  operandCounts: number[];
  directories: string[];
  files: string[];
}

/** Relative paths stay relative to the folder in which the compiler ran. */
function joinPath(directory: string | undefined, name: string): string {
  return normalizePath(directory && !isAbsolutePath(name) ? `${directory}/${name}` : name);
}

function readFileEntry(reader: ByteReader, name: string, directories: string[]): string {
  const [directory] = [reader.leb(), reader.leb(), reader.leb()];
  return joinPath(directories[directory], name);
}

/** DWARF 5 describes its tables' columns. */
function readPathTable(reader: ByteReader, unit: Unit, directories: string[]): string[] {
  const columns = Array.from({ length: reader.unsigned(1) }, () => [reader.leb(), reader.leb()]);
  const paths: string[] = [];
  for (let count = reader.leb(); count > 0; count--) {
    const start = reader.offset;
    const row = new Map(columns.map(([content, form]) => [content, readValue(reader, form, unit)]));
    if (reader.offset - start < Math.max(1, columns.length))
      throw reader.damaged('has a damaged list of files');
    paths.push(joinPath(directories[Number(row.get(CONTENT.directory))], String(row.get(CONTENT.path))));
  }
  return paths;
}

function readHeader(program: ByteReader, sections: DebugSections): Header {
  const version = program.unsigned(2);
  if (version < 2 || version > 5) throw program.damaged(`is of version ${version}, and only 2 to 5 are read`);
  if (version === 5) program.skip(2);
  const reader = program.take(program.unsigned(4));
  const instructionSize = reader.unsigned(1);
  reader.skip(version >= 4 ? 2 : 1);
  const lineBase = (reader.unsigned(1) << 24) >> 24;
  const lineRange = reader.unsigned(1);
  if (lineRange === 0) throw reader.damaged('has a damaged header');
  const operandCounts = [0, ...reader.bytes(reader.unsigned(1) - 1)];
  const header = { instructionSize, lineBase, lineRange, operandCounts };
  if (version === 5) {
    const unit = { offset: 0, version, addressSize: 4, sections };
    const directories = readPathTable(reader, unit, []).fill('', 0, 1);
    return { ...header, directories, files: readPathTable(reader, unit, directories) };
  }
  const [directories, files] = [[''], ['']];
  for (let name = reader.string(); name; name = reader.string()) directories.push(name);
  for (let name = reader.string(); name; name = reader.string())
    files.push(readFileEntry(reader, name, directories));
  return { ...header, directories, files };
}

function* runProgram(reader: ByteReader, header: Header): Generator<LineMark[]> {
  const { instructionSize, lineBase, lineRange, operandCounts, directories, files } = header;
  let [address, file, line] = [0, 1, 1];
  let marks: LineMark[] = [];
  const addRow = (): void => {
    if (marks.push({ address, file: files[file], line }) > MOST_ROWS) throw reader.damaged('is too large');
  };
  const advance = (opcode: number): number =>
    instructionSize * Math.floor((opcode - operandCounts.length) / lineRange);
  while (!reader.done) {
    const opcode = reader.unsigned(1);
    if (opcode >= operandCounts.length) {
      address += advance(opcode);
      line += lineBase + ((opcode - operandCounts.length) % lineRange);
      addRow();
    } else if (opcode === STANDARD.extended) {
      const length = reader.leb();
      const operands = reader.take(length);
      const operation = length > 0 ? operands.unsigned(1) : 0;
      if (operation === EXTENDED.setAddress) address = operands.unsigned(Math.min(length - 1, 8));
      if (operation === EXTENDED.defineFile)
        files.push(readFileEntry(operands, operands.string(), directories));
      if (operation === EXTENDED.endSequence) {
        yield [...marks, { address }];
        [address, file, line, marks] = [0, 1, 1, []];
      }
    } else if (opcode === STANDARD.copy) addRow();
    else if (opcode === STANDARD.advancePc) address += instructionSize * reader.leb();
    else if (opcode === STANDARD.advanceLine) line += reader.leb(true);
    else if (opcode === STANDARD.setFile) file = reader.leb();
    else if (opcode === STANDARD.constantPc) address += advance(255);
    else if (opcode === STANDARD.fixedPc) address += reader.unsigned(2);
    else for (let count = operandCounts[opcode]; count > 0; count--) reader.leb();
  }
}

export function readDwarfLines(sections: DebugSections): SourceLine[] {
  const lines: SourceLine[] = [];
  const section = sections('.debug_line');
  while (!section.done) {
    const program = section.take(section.unsigned(4));
    if (program.done) continue;
    for (const marks of runProgram(program, readHeader(program, sections))) {
      // Linkers leave the lines of a function that they removed at address 0.
      if (marks[0].address === 0) continue;
      for (const line of linesBetween(marks)) lines.push(line);
      if (lines.length > MOST_ROWS) throw section.damaged('is too large');
    }
  }
  return lines;
}
